// Error against each cost: the median of the trials and their middle half, on a common grid.
#pragma once

#include <filesystem>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/value.hpp>
#include <consensim/report/runs.hpp>

namespace consensim::report {

// The page's by default.
struct CurveForm {
  std::string column = "error";  // of traces.csv
  bool logarithms = true;        // decimal, to three places, in place of its values
  std::size_t least_points = 1;  // of a sweep, however many methods there are
};

// Gives a list of {point, method} for as many sweep points as fit. Each also has, under
// the name of each cost, {x, median, low, high, endings}. There is no curve against an optional
// cost of which the method has none.
//
// A run keeps its last error once it has ended. The median goes on to the median cost, and the band
// until three quarters of the runs have ended, so `median` may be the shorter list. `endings`
// holds {trial, status, error, x} for the runs that did not converge.
Value read_curves(const std::filesystem::path& traces, const Runs& runs, const CurveForm& form,
                  Notes& omitted);

}  // namespace consensim::report
