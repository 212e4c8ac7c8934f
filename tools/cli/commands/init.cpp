#include <memory>

#include <fmt/format.h>

#include <consensim/study/help/reference.hpp>

#include "command.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {

Command init_command() {
  const auto file = std::make_shared<std::string>("scenario.json");
  return {.name = "init",
          .help = "Write a commented scenario to start from",
          .examples = {"init", "init studies/first.json"},
          .options = {{"FILE", file.get(), "", "The new file; by default scenario.json"}},
          .action = [file](const Context& context) {
            const std::string schema = write_starter(*file, context.catalogue);
            print_line(fmt::format("Wrote {}. Editors complete its keys from {}.", *file, schema));
            print_line("Next: consensim run " + *file);
            return exit_status::success;
          }};
}

}  // namespace consensim::cli
