// Turns the runs in a folder's journal into its result files.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <consensim/study/output/conclusions/answer.hpp>
#include <consensim/study/output/conclusions/counted_notes.hpp>
#include <consensim/study/output/conclusions/point_summary.hpp>
#include <consensim/study/output/conclusions/sweep_findings.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/study/store/folder.hpp>

namespace consensim {

// As much of the results as a person would read.
struct Outcome {
  static constexpr std::size_t most_points = 50;

  Answer answer;
  std::vector<PointSummary> points;  // the first ones
  CountedNotes notes;  // the runs of one trial that are tuned for different costs count once
  BestPoints best;
  Notes caveats;        // as they are shown
  Notes readings;       // of the input files, where they were read
  std::string caution;  // the plan's
  Notes warnings;       // on the study as a whole
  ErrorStyle style;
  std::int64_t left_out = 0;  // runs
  std::int64_t failed = 0;
  std::string first_failure;
  // Of the first run; 0 if its instance could not be made.
  std::int64_t nodes = 0;
  std::int64_t edges = 0;
};

// The journal must hold each of `keys`, which are by run. Holds one run in memory at a time.
Outcome write_results(const Scenario& scenario, std::span<const Digest> keys, ResultFolder& folder);

}  // namespace consensim
