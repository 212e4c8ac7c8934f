// What a study is about, in a few lines.
#pragma once

#include <string>

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

// "24 runs: 3 algorithms x 4 trials x 2 sweep points"
std::string runs_text(const Scenario& scenario);

void print_heading(const Scenario& scenario, const Outcome& outcome);

}  // namespace consensim::cli
