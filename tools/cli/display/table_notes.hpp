// The lines under the table of one sweep point, or under those of all.
#pragma once

#include <span>

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

// Tuned values, why runs ended, and who has the lowest final error.
void print_table_notes(const Scenario& scenario, std::span<const PointSummary> points);

// In place of those, a line for each way in which runs fell short. Spending a budget is none.
void print_shortfalls(const Scenario& scenario, std::span<const PointSummary> points,
                      const Answer& answer);

}  // namespace consensim::cli
