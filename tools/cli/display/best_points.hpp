// Where in a sweep each method does best.
#pragma once

#include <consensim/study/output/conclusions/sweep_findings.hpp>

namespace consensim::cli {

void print_best_points(const Scenario& scenario, const BestPoints& best, const CostPlaces& costs);

}  // namespace consensim::cli
