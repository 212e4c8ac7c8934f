#include <memory>

#include <fmt/format.h>

#include <consensim/report/report.hpp>
#include <consensim/study/output/unfinished.hpp>

#include "command.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {

Command report_command() {
  const auto folder = std::make_shared<std::string>();
  return {
      .name = "report",
      .help = "Draw report.html again from a folder, or from the runs finished so far",
      .examples = {"report results/study"},
      .options = {{"DIR", folder.get(), "", "A folder of results", true}},
      .action = [folder](const Context& context) {
        const auto partial = write_unfinished(*folder, context.catalogue);
        write_report(*folder, partial ? partial->folder : std::filesystem::path(*folder));
        if (partial) {
          print_warning(fmt::format("the report is partial: {} of {} have finished",
                                    with_commas(partial->finished), counted(partial->runs, "run")));
        }
        print_line((std::filesystem::path(*folder) / "report.html").string());
        return exit_status::success;
      }};
}

}  // namespace consensim::cli
