#include "display/present_results.hpp"

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/report/report.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>
#include <consensim/study/output/unfinished.hpp>

#include "display/comparison.hpp"
#include "display/folder_table.hpp"
#include "display/setting.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {

RunCounts as_shown(RunCounts counts, const Scenario& scenario) {
  const auto rounded_up = [&](std::int64_t runs) {
    return (runs + scenario.objectives() - 1) / scenario.objectives();
  };
  const std::int64_t left = rounded_up(counts.to_do - counts.done);
  counts.to_do = rounded_up(counts.to_do);
  counts.done = counts.to_do - left;
  counts.done_elsewhere /= scenario.objectives();
  counts.reused /= scenario.objectives();
  counts.failed = rounded_up(counts.failed);
  return counts;
}

Notes warnings_of(const Scenario& scenario, const Outcome& outcome) {
  Notes lines = outcome.warnings;
  for (const std::string& line : outcome.notes.lines(scenario.labels())) lines.push_back(line);
  return lines;
}

std::string failure_of(const Scenario& scenario, const Outcome& outcome) {
  const RunCounts counts =
      as_shown({.to_do = scenario.runs() - outcome.left_out, .failed = outcome.failed}, scenario);
  return fmt::format("{} of {} failed; the first is {}", with_commas(counts.failed),
                     counted(counts.to_do, "run"), outcome.first_failure);
}

namespace {

// A reason may be a traceback. Its further lines are indented, so none can pass for a message.
void print_failure(std::string_view text) {
  print_error(take_line(text));
  while (!text.empty()) print_status(fmt::format("    {}", take_line(text)));
}

// Returns what became of the report, as the end of a sentence.
std::string draw_report(const std::filesystem::path& folder, const std::filesystem::path& source,
                        const Presentation& presentation) {
  if (presentation.no_report) return "";
  if (!report_available()) return "; the report is off in this build";
  try {
    write_report(folder, source);
  } catch (const InputError& error) {
    throw std::runtime_error(error.what());  // these files are no input of the user's
  }
  return fmt::format("; open {}", (folder / "report.html").string());
}

}  // namespace

std::string stopped_text(const RunCounts& counts) {
  return fmt::format("the time limit stopped the study with {} still to do",
                     counted(counts.to_do - counts.done, "run"));
}

int present_unfinished(const RunCounts& counts, const std::filesystem::path& folder,
                       const Catalogue& catalogue, const Presentation& presentation) {
  const PartialResults partial = write_unfinished(folder, catalogue).value();
  const bool any = partial.finished + partial.forecasts > 0;
  if (any && !presentation.quiet) print_folder_table(partial.folder);
  const std::string left =
      counts.seconds_left ? ", for about " + rough_duration(*counts.seconds_left) : "";
  print_warning(fmt::format("{}; the same command goes on{}", stopped_text(counts), left));
  const std::string report = any ? draw_report(folder, partial.folder, presentation) : "";
  if (any && !presentation.quiet) {
    print_status(fmt::format("Provisional results are in {}{}", partial.folder.string(), report));
  }
  if (counts.failed == 0) return exit_status::success;
  print_error(fmt::format("{} failed; runs.csv says why", counted(counts.failed, "run")));
  return exit_status::failure;
}

int present_results(const Scenario& scenario, const Outcome& outcome,
                    const std::filesystem::path& folder, const Presentation& presentation) {
  if (!presentation.quiet) {
    print_line(scenario.name());
    print_line(outcome.answer.sentence);
    print_comparison(scenario, outcome, presentation.verbose);
    print_line();
    print_setting(scenario, outcome);
  }
  Notes warnings = warnings_of(scenario, outcome);
  if (!presentation.quiet) warnings = further_notes(warnings, outcome.answer.at_budget);
  for (const std::string& line : warnings) print_warning(line);
  const std::string report = draw_report(folder, folder, presentation);
  if (!presentation.quiet) {
    print_status(fmt::format("Results are in {}{}", folder.string(), report));
  }
  if (outcome.failed == 0) return exit_status::success;
  print_failure(failure_of(scenario, outcome));
  return exit_status::failure;
}

}  // namespace consensim::cli
