// The tables that compare a study's algorithms.
#pragma once

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

// A table for each sweep point, or when there are many, a table of all points for each cost.
void print_comparison(const Scenario& scenario, const Outcome& outcome);

}  // namespace consensim::cli
