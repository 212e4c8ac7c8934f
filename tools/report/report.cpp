#include <stdexcept>
#include <system_error>

#include <unistd.h>

#include <consensim/report/packer.hpp>
#include <consensim/report/page_data.hpp>
#include <consensim/report/report.hpp>
#include <consensim/report/size_limits.hpp>
#include <consensim/study/store/file.hpp>

// The page without its data, which is empty in a build without the npm packages. The assembler
// copies the file in at once, where the compiler would take seconds over an array.
asm(".pushsection .rodata\n"
    ".globl consensim_page_start, consensim_page_end\n"
    ".hidden consensim_page_start, consensim_page_end\n"
    "consensim_page_start: .incbin \"" CONSENSIM_PAGE_TEMPLATE
    "\"\n"
    "consensim_page_end: .byte 0\n"
    ".popsection");

extern "C" const char consensim_page_start[], consensim_page_end[];

namespace consensim {

bool report_available() { return consensim_page_start[0] != '\0'; }

void write_report(const std::filesystem::path& folder) { write_report(folder, folder); }

void write_report(const std::filesystem::path& folder, const std::filesystem::path& source) {
  if (!report_available()) {
    throw std::runtime_error("the report is off, because this program was built without npm");
  }
  const std::string data = report::embeddable_json(report::pack(report::page_data(source)));
  std::string page(consensim_page_start, consensim_page_end);
  constexpr std::string_view slot = "{{data}}";
  page.replace(page.rfind(slot), slot.size(), data);

  const std::filesystem::path path = folder / "report.html";
  const std::filesystem::path draft = folder / (".report." + std::to_string(getpid()));
  try {
    write_whole_file(draft, page);
    std::filesystem::rename(draft, path);
  } catch (const std::system_error& error) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw std::runtime_error(path.string() + ": cannot be written: " + error.code().message());
  }
}

}  // namespace consensim
