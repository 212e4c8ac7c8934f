// What a study is about, in a few lines.
#pragma once

#include <string>

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

void print_setting(const Scenario& scenario, const Outcome& outcome);

// "24 runs: 3 algorithms x 4 trials x 2 sweep points". A method's runs for each cost in one trial
// count as one.
std::string runs_text(const Scenario& scenario, std::int64_t left_out_runs);

}  // namespace consensim::cli
