// How the nodes of least squares take gradients and solve, once each has a Hessian H.
#pragma once

#include <memory>

#include <consensim/core/problems/instance.hpp>
#include <consensim/core/problems/solvers/affine_maps.hpp>

namespace consensim::problems {

// `quadratics` give the gradient of each node's loss. All three must outlive the costs.
std::unique_ptr<Costs> quadratic_costs(const Instance& instance, const AffineMaps& quadratics,
                                       const WorkByNode& work);

// What such costs take for each node, once it solves.
double quadratic_solver_bytes(int hessian_rows, int dimension, bool smooth);

}  // namespace consensim::problems
