// What the terminal shows of a study, from the top down.
#pragma once

#include <filesystem>
#include <string>

#include <consensim/study/output/result_files.hpp>

namespace consensim::cli {

// "24 runs: 3 algorithms x 4 trials x 2 sweep points". A method's runs for each cost in one trial
// count as one.
std::string runs_text(const Scenario& scenario, std::int64_t left_out_runs);

// What a study is about, in a few lines.
void print_setting(const Scenario& scenario, const Outcome& outcome);

// The tables that compare a study's algorithms.
// A table for each sweep point, or when there are many, a table of all points for each cost.
void print_comparison(const Scenario& scenario, const Outcome& outcome, bool verbose);

// The answer and the costs at each sweep point, from the result files of this or an earlier
// release.
void print_folder_table(const std::filesystem::path& folder, bool provisional);

// The lines under a table: tuned values, why runs ended, and who has the lowest final error.
// For the table of one sweep point, or for those of all.
void print_table_notes(const Scenario& scenario, std::span<const PointSummary> points);

// In place of those, a line for each way in which runs fell short. Spending a budget is none.
void print_shortfalls(const Scenario& scenario, std::span<const PointSummary> points,
                      const Answer& answer);

// Where in a sweep each method does best.
void print_best_points(const Scenario& scenario, const BestPoints& best, const CostPlaces& costs);

}  // namespace consensim::cli
