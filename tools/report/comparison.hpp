// The methods side by side, at each sweep point and over them all.
#pragma once

#include <map>

#include <consensim/core/settings/value.hpp>
#include <consensim/report/stored_study.hpp>
#include <consensim/study/output/conclusions/sweep_findings.hpp>
#include <consensim/study/output/conclusions/sweep_tally.hpp>

namespace consensim::report {

class Comparison {
 public:
  explicit Comparison(const StoredStudy& study)
      : study_(study), best_{std::vector<BestPoints::Row>(study.runs.methods.size())} {}

  // Gives {values, tunedFor, cells, order, verdicts}. Points come in order, and `order` has the
  // cells' places as a table lists them. An estimate is [value] or [value, low, high].
  //
  // A cell is {method, statuses, reason, error, parameters} and, under the name of each cost:
  //   median, quartiles, mean   over the trials that converged
  //   ratio                     to the winner, trial by trial
  //   best                      true for the winner, and those that tie with it
  //   spent                     the median over all trials, if some did not converge
  //   none                      true, and nothing else, for an optional cost of which it has none
  //
  // Each cost is from the runs that were tuned for it, if there are such. Where their parameters
  // differ, `tunings`, a list of [objectives, parameters], stands in place of `parameters`.
  //
  // `error` is the median of the finite final errors, as in summary.csv, or null if all overflowed.
  // `verdicts` has for each cost [kind, certainty, winner, runner-up], as far as there are
  // any: see verdict.hpp. Where no method always converged there is also one on the error, under
  // the name `final`, and each cell that it ranks has {median, ratio, best} under that name.
  Value add(const Point& point);

  // A row for each method and one for all, with {least, equals, next} under the name of each cost
  // on which it is ranked, and under `final`. `least` and `next` are {point, method, median}.
  Value best_points() const;

  // {measure, sureness, leads} for each measure that is worth a row. A lead is {methods, points,
  // margin, without}: where they lead, what the next best does, and where there is no such margin.
  Value leads() const;

  // A few words for each kind of verdict that has come.
  const Value& briefs() const { return briefs_; }

 private:
  // Counts the verdict, and describes it.
  Value enter(std::size_t measure, Verdict verdict, const Point& point);

  const StoredStudy& study_;
  std::int64_t points_ = 0;
  BestPoints best_;
  Value briefs_ = Value::Object{};
  std::map<std::size_t, SweepTally> tallies_;  // by measure
};

// A cost's column in the result files, or "final".
std::string id_of(std::size_t measure);

}  // namespace consensim::report
