#include <cstdio>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/help/reference.hpp>

#include "command.hpp"

namespace consensim::cli {

Command schema_command() {
  return {.name = "schema",
          .help = "Print the JSON Schema of scenarios, for editors",
          .examples = {"schema > consensim.schema.json"},
          .action = [](const Context& context) {
            std::fputs(to_pretty_json(scenario_schema(context.catalogue)).c_str(), stdout);
            return exit_status::success;
          }};
}

}  // namespace consensim::cli
