// The methods at one sweep point, side by side.
#pragma once

#include <consensim/core/settings/value.hpp>
#include <consensim/report/runs.hpp>

namespace consensim::report {

// Gives {values, tunedFor, cells, verdicts}. An estimate is [value] or [value, low, high].
//
// A cell is {method, statuses, reason, error, parameters} and, under the name of each cost:
//   median, quartiles, mean   over the trials that converged
//   ratio                     to the winner, trial by trial
//   spent                     the median over all trials, if some did not converge
//   none                      true, and nothing else, for a kind of work that it does not do
//
// Each cost is from the runs that were tuned for it, if there are such. Where their parameters
// differ, `tunings`, a list of [objectives, parameters], stands in place of `parameters`.
//
// `error` is the median of the finite final errors, as in summary.csv, or null if all overflowed.
// `verdicts` has for each cost [kind, winner, runner-up, ...level], as far as there are any: see
// study/output/verdict.hpp. Where no method always converged there is also one on the error, under
// the name `final`, and each cell that it ranks has {median, ratio} under that name.
Value compare(const Point& point, const Costs& costs, const Value& stop);

}  // namespace consensim::report
