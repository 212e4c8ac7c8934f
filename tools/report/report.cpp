#include <cerrno>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include <unistd.h>

#include <consensim/report/brevity.hpp>
#include <consensim/report/packer.hpp>
#include <consensim/report/page_data.hpp>
#include <consensim/report/report.hpp>
#include <consensim/report/template.hpp>

namespace consensim {

bool report_available() { return !report::page_template().empty(); }

void write_report(const std::filesystem::path& folder) { write_report(folder, folder); }

void write_report(const std::filesystem::path& folder, const std::filesystem::path& source) {
  if (!report_available()) {
    throw std::runtime_error("the report is off, because this program was built without npm");
  }
  const std::string data = report::embeddable_json(report::pack(report::page_data(source)));
  const std::string_view page = report::page_template();
  constexpr std::string_view slot = "{{data}}";
  const std::size_t at = page.rfind(slot);

  const std::filesystem::path path = folder / "report.html";
  const std::filesystem::path draft = folder / (".report." + std::to_string(getpid()));
  std::ofstream file(draft, std::ios::binary);
  file << page.substr(0, at) << data << page.substr(at + slot.size());
  file.close();
  std::error_code error;
  if (file) {
    std::filesystem::rename(draft, path, error);
  } else {
    error.assign(errno != 0 ? errno : EIO, std::generic_category());
  }
  if (error) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw std::runtime_error(path.string() + ": cannot be written: " + error.message());
  }
}

}  // namespace consensim
