// The trials of one method at one sweep point, and what they add up to. They are gathered from the
// journal for summary.csv and the terminal, and from runs.csv for the report and Python.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {

// In the order of cost_columns, and in the units of the result files.
template <class T>
using PerCost = std::array<T, cost_columns.size()>;

// Whether a run with this status was ended by a budget other than `stop.iterations`.
inline bool is_budget_status(std::string_view status) {
  return status == "budget_limit" || status == "time_limit";
}

// How a run ended. Trials with one number met the same graph, data and delays.
struct Ending {
  std::int64_t trial = 0;
  std::string status;  // as result files spell it
  PerCost<double> costs{};
  double error = 0;  // infinite once it has overflowed
  std::int64_t run = 0;
  Scoring scoring;

  // Or is expected to.
  bool converged() const {
    return status == "converged" || status == forecast::reached || status == forecast::projected;
  }
  // Its figures are those of some point on the way, which no other run need share.
  bool is_midway() const {
    return status == forecast::out_of_reach || status == forecast::under_way;
  }
  bool is_forecast() const {
    return status == forecast::reached || status == forecast::projected ||
           status == forecast::at_limit || is_midway();
  }
  bool diverged() const { return status == "diverged"; }
  bool failed() const { return status == "failed"; }
};

struct StatusCount {
  std::string status;
  int order;
  // Of the first run that ended so.
  std::int64_t trial;
  std::string reason;
  std::int64_t runs = 0;
};

// The values that one parameter took over the trials. Nested keys are joined by dots.
struct ParameterValues {
  std::string name;
  std::vector<double> numbers;
  std::string text;  // for a parameter that is no number
};

// Over the trials that count.
struct CostSummary {
  Estimate mean;
  double median;
  std::pair<double, double> middle_half;
};

// The runs that were tuned for one cost, or all of a method's. An unfinished study may lack some.
struct Trials {
  std::vector<Ending> endings;  // by rising trial
  std::vector<StatusCount> statuses;
  // `tuned_for` in the result files, which methods with given parameters have too.
  std::string name;
  TuningOutcome tuning;                     // finished if it is in every trial
  std::vector<ParameterValues> parameters;  // from the journal, only those that were tuned
  // Only the journal has these.
  bool has_target = true;
  std::string type;
  Charges charges;
  std::vector<double> error_bounds;

  // Statuses are listed by their `order`, and then as they came.
  void add(Ending ending, const std::string& reason, int order = 0);
  // By default it is of the next trial.
  void add(const RunRecord& record, std::optional<std::int64_t> trial = {});
  ParameterValues& parameter(const std::string& path);

  std::int64_t converged() const { return std::ranges::count_if(endings, &Ending::converged); }
  bool always_converged() const { return std::ranges::all_of(endings, &Ending::converged); }
  std::int64_t with_status(std::string_view status) const {
    return std::ranges::count(endings, status, &Ending::status);
  }
  // Then some figure is of a run that nobody has made, and may be several times off.
  bool is_projected() const { return with_status(forecast::projected) > 0; }
  // "converged 18; diverged 2"
  std::string statuses_text() const;
  // Those that converged count, or with no target, those that did not break down.
  bool counts(const Ending& ending) const {
    return has_target ? ending.converged() : !ending.failed() && !ending.diverged();
  }
  std::optional<CostSummary> summary(std::size_t cost) const;
  // The median of all runs that did not fail. It is ranked only if all converged.
  std::optional<double> spent(std::size_t cost) const;
  // Whether this is a forecast that cannot tell the cost.
  bool is_unknown(std::size_t cost) const;
  // Whether it is unknown, or is optional and the runs have none of it.
  bool lacks(std::size_t cost) const;
  bool is_ranked_on(std::size_t cost) const { return always_converged() && !lacks(cost); }
  // The median of the final errors that are finite.
  std::optional<double> error() const;
  // Whether in at least half of them, only the mean of the models met the target.
  bool nodes_fall_short() const;
};

// How the errors of a whole study are to be read.
class ErrorStyle {
 public:
  void add(const Ending& ending);
  // Whether the column or metric of this name is shown as an accuracy.
  bool is_accuracy(std::string_view metric) const;
  // ", held for 5 tests in a row", or nothing where one test is enough.
  std::string hold_text() const;

 private:
  std::optional<bool> all_have_classes_;
  std::int64_t least_hold_ = unlimited;
  std::int64_t most_hold_ = 1;
};

// Whether a sweep of this path may change what the errors mean.
inline bool sets_metric(std::string_view path) { return path == "stop" || path == "stop.metric"; }

struct MethodTrials {
  int method = 0;  // a place among the study's labels
  std::vector<Trials> groups;

  // The runs that were tuned for this cost, or else those of `lead`.
  const Trials& fair_on(std::size_t cost) const;
  // The group that stands for all: the one for messages, unless another converged less often.
  const Trials& lead() const;
  // A cost, "error" or "each". Empty if all parameters were given.
  std::string tuned_for() const;
};

}  // namespace consensim
