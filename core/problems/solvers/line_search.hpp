#pragma once

#include <algorithm>
#include <cmath>

#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

// Finds a length between 0 and 1 at which a convex function's slope has nearly, but not quite,
// risen to 0, given its slopes `start` < 0 and `end` > 0. Slopes, unlike values, still tell points
// apart close to the minimum. The last call of `slope_at` is for the length returned.
template <class Slope>
double line_search(double start, double end, Slope slope_at) {
  constexpr double flat_enough = 0.1;
  double low = 0;
  double high = 1;
  double cut = 0.5;
  double length = (1 - flat_enough / 10) * start / (start - end);
  if (!(length > 1e-3)) length = 1e-3;
  while (high - low > 4 * epsilon * high && length > negligible) {
    const double slope = slope_at(length);
    if (slope <= 0 && slope >= flat_enough * start) return length;
    (slope <= 0 ? low : high) = length;
    // A step can be too long by many powers of ten, so first find the right one.
    length = low == 0 ? high * cut : std::sqrt(low) * std::sqrt(high);
    cut = std::max(cut * cut, 1e-20);
  }
  slope_at(low);
  return low;
}

}  // namespace consensim::problems
