// Turns the runs in a folder's journal into its result files.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <consensim/study/output/summary.hpp>
#include <consensim/study/output/sweep_findings.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/study/store/folder.hpp>

namespace consensim {

struct CountedNote {
  std::int64_t algorithm = 0;
  std::string text;
  std::int64_t runs = 0;  // those of one trial that are tuned for different costs count once
};

// As much of the results as a person would read.
struct Outcome {
  static constexpr std::size_t most_points = 50;
  static constexpr std::size_t most_notes = 20;

  std::vector<PointSummary> points;  // the first ones
  std::vector<CountedNote> notes;    // the first ones
  std::int64_t other_notes = 0;
  std::vector<BestPoints> best;  // by algorithm
  Notes caveats;
  Notes readings;  // of the input files, where they were read
  Notes warnings;  // on the study as a whole
  std::int64_t failed = 0;
  std::string first_failure;
  // Of the first run; 0 if its instance could not be made.
  std::int64_t nodes = 0;
  std::int64_t edges = 0;
};

// The journal must hold each of `keys`, which are by run. Holds one run in memory at a time.
Outcome write_results(const Scenario& scenario, std::span<const Digest> keys, ResultFolder& folder);

}  // namespace consensim
