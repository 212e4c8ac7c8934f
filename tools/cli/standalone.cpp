// The program on its own. The Python package's command has another way in.
#include "command.hpp"

int main(int count, char** arguments) { return consensim::cli::main(count, arguments, {}); }
