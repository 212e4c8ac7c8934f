// The methods at one sweep point, side by side.
#pragma once

#include <consensim/core/settings/value.hpp>
#include <consensim/report/runs.hpp>

namespace consensim::report {

// Gives {values, cells, winners}. An estimate is [value] or [value, low, high].
//
// A cell is {method, statuses, reason, error, parameters} and, under the name of each cost:
//   median, quartiles, mean   over the trials that converged
//   ratio                     to the winner, trial by trial
//   spent                     the median over all trials, if some did not converge
//
// `error` is the median of the finite final errors, as in summary.csv, or null if all overflowed.
// `winners` gives for each cost the method with the lowest median among those that converged in
// every trial, if there is any.
Value compare(const Point& point);

}  // namespace consensim::report
