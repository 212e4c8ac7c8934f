// A verdict, or those of a whole sweep, in words. None of these ends in a full stop.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <consensim/study/output/conclusions/sweep_tally.hpp>

namespace consensim {

struct MeasureWords {
  std::size_t measure;
  bool shows_accuracy;  // in place of the final error

  // "time" or "the final error"
  std::string_view noun() const;
  // "645 ms" or "38 iterations"
  std::string amount(double median) const;
  // "takes 1.2 times as long"
  std::string lag(const std::string& ratio) const;
};

// Who wins at one point, by how much, and how sure that is. The verdict must have a ranking.
// `labels` are those of the whole study.
std::string verdict_text(const MeasureWords& words, const Verdict& verdict, Methods methods,
                         const std::vector<std::string>& labels);

// How a sweep's points are named.
struct SweptPoints {
  std::int64_t count = 0;
  std::string key;                  // if just one is swept
  std::vector<std::string> values;  // of that key, by point
};

// The same for a sweep. The tally lacks the points that are compared on another measure.
std::string sweep_text(const MeasureWords& words, const SweepTally& tally,
                       const SweptPoints& points, const std::vector<std::string>& labels,
                       bool several_trials);

// What the next best does: "takes 1.1 to 1.4 times as long". Empty if no win has a margin.
std::string margins_text(const MeasureWords& words, std::span<const Win> wins);

// "clear at 3 points, tied at 1 point"
std::string kinds_text(const SweepTally& tally);

}  // namespace consensim
