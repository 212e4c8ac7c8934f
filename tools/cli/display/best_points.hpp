// Where in a sweep each method does best.
#pragma once

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

void print_best_points(const Scenario& scenario, const BestPoints& best);

}  // namespace consensim::cli
