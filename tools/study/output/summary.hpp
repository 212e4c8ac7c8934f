// What the trials of each algorithm at a sweep point add up to.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/study/output/verdict.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {

// In the order of cost_columns. Time is in seconds.
template <class T>
using PerCost = std::array<T, cost_columns.size()>;

struct CostSummary {
  // Over the trials that converged.
  std::optional<Estimate> mean;
  std::optional<double> median;
  double spread = 0;  // how far from the median the middle half of them reach
  // To the first algorithm, over the trials in which both converged.
  std::optional<Estimate> ratio;
  // The median of all runs that did not fail. No basis for a ranking.
  std::optional<double> spent;
};

struct TunedRange {
  std::string path;
  double median = 0;
  double least = 0;
  double most = 0;
};

// `values` must not be empty.
TunedRange range_of(const std::string& path, const std::vector<double>& values);

struct Summary {
  std::string type;
  std::int64_t trials = 0;
  std::int64_t converged = 0;
  std::int64_t pairs = 0;
  PerCost<CostSummary> costs;
  std::optional<double> error;        // the median of those that are finite
  std::optional<double> error_bound;  // the median
  std::map<Status, std::int64_t> statuses;
  std::map<Status, std::string> reasons;  // of the first run with each status
  std::vector<TunedRange> tuned;
  Charges charges;

  // "converged 18; diverged 2"
  std::string statuses_text() const;
};

// The runs of one algorithm at one point, added trial after trial.
class TrialSet {
 public:
  void add(const RunRecord& record);
  Summary summary(const TrialSet& first_algorithm) const;
  Contender contender(std::size_t cost) const;

 private:
  CostSummary summarise(std::size_t cost, const TrialSet& first_algorithm) const;
  bool converged(std::size_t trial) const { return statuses_[trial] == Status::converged; }

  std::string type_;
  Charges charges_;
  std::vector<Status> statuses_;
  std::vector<PerCost<double>> costs_;
  std::vector<double> errors_;
  std::vector<double> error_bounds_;
  std::map<Status, std::string> reasons_;
  std::vector<std::pair<std::string, std::vector<double>>> tuned_;
};

// The algorithms at one sweep point, side by side.
struct PointSummary {
  std::vector<Summary> algorithms;
  PerCost<Verdict> verdicts;
};

PerCost<Verdict> reach_verdicts(const std::vector<TrialSet>& algorithms);

}  // namespace consensim
