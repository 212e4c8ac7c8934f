#include <stdexcept>

#include <consensim/report/report.hpp>

namespace consensim {

bool report_available() { return false; }

void write_report(const std::filesystem::path& /*folder*/) {
  throw std::runtime_error("the report is off, because this program was built without npm");
}

}  // namespace consensim
