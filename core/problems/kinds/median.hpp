// The geometric median: distances to points, plus l2 and a Penalty.
#pragma once

#include <consensim/core/problems/instance.hpp>

namespace consensim::problems {

// out = argmin weight |x - point| + s/2 |x|^2 - pull'x + the penalty. `out` is not an input.
// Returns its flops.
std::int64_t minimise_distance(ConstVector point, double weight, const Penalty& penalty,
                               ConstVector pull, double s, Vector out);

// Above this, the search for the median does without the square matrix of a Newton step.
inline constexpr int most_for_newton = 10'000;

struct Median {
  Optimum optimum;
  // A point this close to the optimum counts as on it. Its distance has no gradient there, and
  // `subgradient` is the one that balances the rest.
  double radius = 0;
  Rows subgradient;
};

// Minimises the weighted distances + l2/2 |x|^2 + the penalty, or throws a SolverError.
Median find_median(Matrix points, double weight, double l2, const Penalty& penalty);

}  // namespace consensim::problems
