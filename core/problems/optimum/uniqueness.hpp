// Whether an optimum is the only one.
#pragma once

#include <vector>

#include <consensim/core/problems/rows/loss_sum.hpp>

namespace consensim::problems {

// The ways in which a coordinate can leave the optimum at no first-order cost.
struct Freedom {
  bool down = false;
  bool up = false;
};

// `magnitude` is that of the gradient's terms, and `diagonal` the Hessian's entry, or 0 where the
// loss has no curvature.
Freedom freedom_of(const Penalty& penalty, double x, double gradient, double diagonal,
                   double magnitude);

// Whether some direction within these freedoms has no curvature under the Hessian plus l2, to
// within rounding. The optimum is then one of many. The features' scales make no difference.
bool has_flat_direction(Rows hessian, double l2, const std::vector<Freedom>& freedoms);

// The same from products with the Hessian of a sum, whose `sizes` are at the same point.
enum class Flatness { none, found, unknown };
Flatness find_flatness(LossSum& sum, const ColumnSizes& sizes, double l2,
                       const std::vector<Freedom>& freedoms);

}  // namespace consensim::problems
