// The tables that compare the methods of a study that has just ended.
#pragma once

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

// A table for each sweep point, or when there are many, a table of all points for each cost.
void print_comparison(const Scenario& scenario, const Outcome& outcome, bool verbose);

}  // namespace consensim::cli
