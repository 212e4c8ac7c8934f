// The methods at one sweep point, side by side.
#pragma once

#include <optional>
#include <vector>

#include <consensim/study/output/conclusions/verdict.hpp>

namespace consensim {

struct PointSummary {
  // `stop` is that section of the scenario.
  PointSummary(std::vector<MethodTrials> compared, const Value& stop);

  std::vector<MethodTrials> methods;  // without those that are left out
  PerCost<Verdict> verdicts;
  std::optional<Verdict> on_error;

  // An algorithm's place among `methods`.
  std::optional<std::size_t> place_of(std::size_t algorithm) const;
  // The places as a table lists them: by this cost or else by the error, and the unranked last.
  std::vector<std::size_t> order(std::size_t cost) const;
};

}  // namespace consensim
