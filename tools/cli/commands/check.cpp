#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include <consensim/study/study.hpp>

#include "command.hpp"
#include "display/progress.hpp"
#include "display/setting.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

struct CheckArguments {
  std::string file;
  std::vector<std::string> overrides;
};

int check(const CheckArguments& arguments, const Context& context) {
  std::optional<ActivityDisplay> activities(std::in_place);
  Study study(Scenario(arguments.file, context.catalogue, arguments.overrides), context.catalogue);
  const Notes warnings = study.check();
  const int jobs = default_jobs();
  const std::optional<double> seconds = study.rough_seconds(jobs);
  activities.reset();
  for (const std::string& note : warnings) print_warning(note);
  for (const std::string& reading : study.plan().readings) print_line("Read " + reading);
  print_line(
      fmt::format("{} is valid and makes {}", arguments.file,
                  runs_text(study.scenario(), std::ranges::count(study.plan().keys, left_out))));
  print_line(
      seconds ? fmt::format("On {} it may take about {}, to judge by a brief start",
                            counted(jobs, "core"), rough_duration(*seconds))
              : "A brief start was too short to tell how long it takes; try run --time-limit 60s");
  return exit_status::success;
}

}  // namespace

Command check_command() {
  const auto arguments = std::make_shared<CheckArguments>();
  return {.name = "check",
          .help = "Validate a scenario and its files, count its runs, and guess their time",
          .examples = {"check study.json"},
          .options = {{"FILE", &arguments->file, "", "The scenario", true},
                      set_option(arguments->overrides)},
          .action = [arguments](const Context& context) { return check(*arguments, context); }};
}

}  // namespace consensim::cli
