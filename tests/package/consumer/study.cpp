// study SCENARIO FOLDER
#include <consensim/consensim.hpp>

int main(int count, char** arguments) {
  return count == 3 && consensim::run_study(arguments[1], arguments[2]) == 0 ? 0 : 1;
}
