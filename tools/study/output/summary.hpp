// What the trials of each algorithm at a sweep point add up to.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/study/output/verdict.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {

struct CostSummary {
  bool ranked = false;  // every trial converged
  // Over the trials that count: those that converged, or with no target, that did not break down.
  std::optional<Estimate> mean;
  std::optional<double> median;
  double spread = 0;  // how far from the median the middle half of them reach
  // To the first algorithm, over the trials in which both count.
  std::optional<Estimate> ratio;
  // The median of all runs that did not fail. No basis for a ranking.
  std::optional<double> spent;
};

struct TunedRange {
  std::string path;
  double median = 0;
  double least = 0;
  double most = 0;

  bool operator==(const TunedRange&) const = default;
};

// `values` must not be empty.
TunedRange range_of(const std::string& path, const std::vector<double>& values);

struct TuningSummary {
  std::string objective;  // empty if all parameters were given
  bool settled = true;    // in every trial
  std::vector<TunedRange> values;
  std::vector<TunedRange> for_time;  // beside those for messages, where each cost is tuned for
};

// Why a run ended.
struct Reason {
  std::int64_t trial = 0;
  std::string text;
};

struct Summary {
  std::string type;
  std::int64_t trials = 0;
  std::int64_t converged = 0;
  std::int64_t pairs = 0;
  PerCost<CostSummary> costs;
  std::optional<double> error;        // the median of those that are finite
  std::optional<double> error_bound;  // the median
  std::map<Status, std::int64_t> statuses;
  std::map<Status, Reason> reasons;  // of the first run with each status
  TuningSummary tuning;
  Charges charges;

  // "converged 18; diverged 2"
  std::string statuses_text() const;
};

// The runs of one algorithm at one point for one objective, added trial after trial.
class TrialSet {
 public:
  void add(const RunRecord& record);
  Summary summary(const TrialSet& first_algorithm) const;
  const Entrant& entrant() const { return entrant_; }

 private:
  CostSummary summarise(std::size_t cost, const TrialSet& first_algorithm) const;
  bool counts(std::size_t trial) const;

  Entrant entrant_;
  std::string type_;
  Charges charges_;
  bool has_target_ = true;
  std::map<Status, std::int64_t> statuses_;
  std::map<Status, Reason> reasons_;
  std::vector<double> error_bounds_;
  std::vector<std::pair<std::string, std::vector<double>>> tuned_;
};

// The algorithms at one sweep point, side by side. Each cost is from the runs that were tuned for
// it, if there are such.
struct PointSummary {
  std::vector<Summary> algorithms;
  PerCost<Verdict> verdicts;
  std::optional<Verdict> on_error;  // where no method always converged
};

// One summary for an algorithm that has one for each cost. Statuses and errors are those of the
// objective that converged least often.
Summary combine_objectives(const std::vector<Summary>& by_objective);

}  // namespace consensim
