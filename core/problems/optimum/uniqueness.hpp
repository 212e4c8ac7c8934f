#pragma once

#include <vector>

#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

// The ways in which a coordinate can leave the optimum at no first-order cost.
struct Freedom {
  bool down = false;
  bool up = false;
};

// Whether some direction within these freedoms has no curvature under the Hessian plus l2, to
// within rounding. The optimum is then one of many. The features' scales make no difference.
bool has_flat_direction(Rows hessian, double l2, const std::vector<Freedom>& freedoms);

}  // namespace consensim::problems
