// The end that `run` and `merge` share: the comparison, the warnings and the report.
#pragma once

#include <consensim/study/output/result_files.hpp>
#include <consensim/study/run/workers.hpp>

#include "command.hpp"

namespace consensim::cli {

struct Presentation {
  bool quiet = false;
  bool verbose = false;
  bool no_report = false;

  Option quiet_option() { return {"-q,--quiet", &quiet, "", "Print only warnings and errors"}; }
  Option verbose_option() {
    return {"-v,--verbose", &verbose, "",
            "Also print every cost, the tuned values and why runs ended"};
  }
  Option report_option() { return {"--no-report", &no_report, "", "Do not write report.html"}; }
};

// As a user counts: a method's runs for each cost in one trial are one run.
RunCounts as_shown(RunCounts counts, const Scenario& scenario);

// The runs' notes, each once, with how many runs have it.
Notes warnings_of(const Scenario& scenario, const Outcome& outcome);
// How many runs failed, and why the first did.
std::string failure_of(const Scenario& scenario, const Outcome& outcome);

// That the time limit has stopped a study, and how far it has come.
std::string stopped_text(const RunCounts& counts);

// For such a study: the provisional table and report. Returns the exit status.
int present_unfinished(const RunCounts& counts, const std::filesystem::path& folder,
                       const Catalogue& catalogue, const Presentation& presentation);

// Returns the exit status.
int present_results(const Scenario& scenario, const Outcome& outcome,
                    const std::filesystem::path& folder, const Presentation& presentation);

}  // namespace consensim::cli
