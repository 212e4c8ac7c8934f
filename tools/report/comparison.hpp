// The methods at one sweep point, side by side.
#pragma once

#include <consensim/core/settings/value.hpp>
#include <consensim/report/runs.hpp>
#include <consensim/study/output/conclusions/sweep_findings.hpp>

namespace consensim::report {

// Gives {values, tunedFor, cells, verdicts}. An estimate is [value] or [value, low, high].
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
// `verdicts` has for each cost [kind, brief, certainty, winner, runner-up], as far as
// there are any: see study/output/conclusions/verdict.hpp. Where no method always converged there
// is also one on the error, under the name `final`, and each cell that it ranks has {median, ratio,
// best} under that name.
Value compare(const Runs& runs, const Point& point, const std::optional<Verdict>& on_error);

// A row for each method and one for all, with {least, equals, next} under the name of each cost on
// which it is ranked, and under `final`. `least` and `next` are {point, method, median}.
Value describe_best(const BestPoints& best, const CostPlaces& costs);

}  // namespace consensim::report
