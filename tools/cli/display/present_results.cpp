#include "display/present_results.hpp"

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/report/report.hpp>

#include "display/tables.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {

Notes warnings_of(const Scenario& scenario, const Outcome& outcome) {
  Notes lines = outcome.warnings;
  for (const std::string& line : outcome.notes.lines(scenario.labels())) lines.push_back(line);
  if (outcome.notes.others > 0) {
    lines.push_back(fmt::format("runs.csv has {}", counted(outcome.notes.others, "more note")));
  }
  return lines;
}

std::string failure_of(const Scenario& scenario, const Outcome& outcome) {
  return fmt::format("{} of {} failed; the first is {}", with_commas(outcome.failed),
                     counted(scenario.runs(), "run"), outcome.first_failure);
}

namespace {

// A reason may be a traceback. Its further lines are indented, so none can pass for a message.
void print_failure(std::string_view text) {
  print_error(take_line(text));
  while (!text.empty()) print_status(fmt::format("    {}", take_line(text)));
}

// Returns what became of the report, as the end of a sentence.
std::string draw_report(const std::filesystem::path& folder, const Presentation& presentation) {
  if (presentation.no_report) return "";
  if (!report_available()) return "; the report is off in this build";
  try {
    write_report(folder);
  } catch (const InputError& error) {
    throw std::runtime_error(error.what());  // these files are no input of the user's
  }
  return fmt::format("; open {}", (folder / "report.html").string());
}

}  // namespace

int present_results(const Scenario& scenario, const Outcome& outcome,
                    const std::filesystem::path& folder, const Presentation& presentation) {
  if (!presentation.quiet) {
    print_heading(scenario, outcome);
    print_comparison(scenario, outcome);
  }
  for (const std::string& line : warnings_of(scenario, outcome)) print_warning(line);
  const std::string report = draw_report(folder, presentation);
  if (!presentation.quiet) {
    print_status(fmt::format("Results are in {}{}", folder.string(), report));
  }
  if (outcome.failed == 0) return exit_status::success;
  print_failure(failure_of(scenario, outcome));
  return exit_status::failure;
}

}  // namespace consensim::cli
