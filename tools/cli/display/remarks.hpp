// The lines under a table: tuned values, why runs ended, and who has the lowest final error.
#pragma once

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

void print_remarks(const Scenario& scenario, const PointSummary& point);
// The same in brief, for a table of all points.
void print_remarks(const Scenario& scenario, const std::vector<PointSummary>& points);

}  // namespace consensim::cli
