#include <fmt/core.h>

#include <consensim/study/plan/checks.hpp>

#include "command.hpp"
#include "heading.hpp"
#include "terminal.hpp"

namespace consensim::cli {
namespace {

struct CheckArguments {
  std::string file;
  std::vector<std::string> overrides;
};

int check(const CheckArguments& arguments, const Context& context) {
  const Scenario scenario(arguments.file, context.catalogue, arguments.overrides);
  Plan plan = make_plan(scenario, context.catalogue);
  vet(plan);
  for (const std::string& note : plan.notes) print_warning(note);
  print_line(fmt::format("{} is valid and makes {}", arguments.file, runs_text(scenario)));
  return exit_status::success;
}

}  // namespace

Command check_command() {
  const auto arguments = std::make_shared<CheckArguments>();
  return {.name = "check",
          .help = "Validate a scenario and its files, and count its runs",
          .examples = {"check study.json"},
          .options = {{"FILE", &arguments->file, "", "The scenario", true},
                      set_option(arguments->overrides)},
          .action = [arguments](const Context& context) { return check(*arguments, context); }};
}

}  // namespace consensim::cli
