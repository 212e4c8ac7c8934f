#include <memory>

#include <fmt/format.h>

#include <consensim/report/report.hpp>
#include <consensim/study/output/unfinished.hpp>

#include "command.hpp"
#include "display/folder_table.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {

Command report_command() {
  const auto folder = std::make_shared<std::string>();
  return {
      .name = "report",
      .help = "Print the table and draw report.html from a folder, finished or not",
      .examples = {"report results/study"},
      .options = {{"DIR", folder.get(), "", "A folder of results", true}},
      .action = [folder](const Context& context) {
        const auto partial = write_unfinished(*folder, context.catalogue);
        const std::filesystem::path source =
            partial ? partial->folder : std::filesystem::path(*folder);
        print_folder_table(source);
        write_report(*folder, source);
        if (partial) {
          print_warning(fmt::format("the report is partial: {} of {} have finished",
                                    with_commas(partial->finished), counted(partial->runs, "run")));
        }
        print_line((std::filesystem::path(*folder) / "report.html").string());
        return exit_status::success;
      }};
}

}  // namespace consensim::cli
