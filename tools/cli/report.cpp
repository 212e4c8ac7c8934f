#include <memory>

#include <consensim/report/report.hpp>

#include "command.hpp"
#include "terminal.hpp"

namespace consensim::cli {

Command report_command() {
  const auto folder = std::make_shared<std::string>();
  return {.name = "report",
          .help = "Draw report.html again from a folder's result files",
          .examples = {"report results/study"},
          .options = {{"DIR", folder.get(), "", "A folder of results", true}},
          .takes_plugins = false,
          .action = [folder](const Context& /*context*/) {
            write_report(*folder);
            print_line((std::filesystem::path(*folder) / "report.html").string());
            return exit_status::success;
          }};
}

}  // namespace consensim::cli
