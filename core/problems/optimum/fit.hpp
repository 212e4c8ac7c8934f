// The centralised optimum of a linear model's loss, with the data's terms summed over the nodes.
// Both ways of finding it throw a SolverError rather than miss the optimality conditions.
#pragma once

#include <algorithm>

#include <consensim/core/problems/instance.hpp>

namespace consensim::problems {

// Whether the rows are dense, and so few or so short that their Hessian is quick to factorise.
bool fits_directly(const Data& data);
constexpr bool fits_directly(double rows, int dimension) {
  return dimension <= 128 || rows * dimension * std::min<double>(rows, dimension) <= 2e9;
}

// By factorisations. The optimum comes with its Hessian.
Optimum fit_directly(const Data& data, const RowLoss& loss);
// By products with the rows alone.
Optimum fit_iteratively(const Data& data, const RowLoss& loss);

}  // namespace consensim::problems
