// The lines under a table: tuned values, why runs ended, and who has the lowest final error.
#pragma once

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

// For the table of one sweep point, or for those of all.
void print_table_notes(const Scenario& scenario, std::span<const PointSummary> points);

}  // namespace consensim::cli
