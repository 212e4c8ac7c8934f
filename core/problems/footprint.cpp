#include <algorithm>
#include <cmath>

#include <consensim/core/problems/footprint.hpp>
#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/kinds/median.hpp>
#include <consensim/core/problems/kinds/quadratic_costs.hpp>
#include <consensim/core/problems/optimum/fit.hpp>
#include <consensim/core/problems/sampling/estimators.hpp>
#include <consensim/core/problems/solvers/linear_system.hpp>
#include <consensim/core/problems/solvers/rough_matrix.hpp>

namespace consensim::problems {
namespace {

double vector_bytes(int dimension) { return 8.0 * padded(dimension); }

// Sparse rows are sliced both ways, each with an index and a value for a non-zero.
double rows_bytes(const ProblemSize& size) {
  const double targets = 8 * size.rows + 16 * size.nodes;
  if (size.non_zeros > 0) return targets + 24 * size.non_zeros + 12 * size.rows;
  return targets + size.rows * vector_bytes(size.features);
}

// The vectors of Newton-CG, and a slope and a curvature for each of so many rows' outputs.
double iterating_bytes(const ProblemSize& size, double rows) {
  return 22 * vector_bytes(size.dimension) + 32 * rows * size.dimension / size.features;
}

double linear_bytes(const ProblemSize& size) {
  const int dimension = size.dimension;
  const double vector = vector_bytes(dimension);
  const double own_rows = std::ceil(size.rows / size.nodes);
  const bool plain = size.non_zeros == 0 && dimension == size.features;
  const double optimum =
      plain && fits_directly(size.rows, dimension)
          ? 6 * vector * hessian_rows(static_cast<std::size_t>(size.rows), dimension)
          : iterating_bytes(size, size.rows);
  const int held = plain ? hessian_rows(static_cast<std::size_t>(own_rows), dimension) : dimension;
  // Least squares lets go of the rows before any solver is made.
  if (size.kind == Footprint::least_squares &&
      keeps_hessians(size.nodes, size.rows, dimension, size.non_zeros)) {
    const double solvers = size.nodes * quadratic_solver_bytes(held, dimension, size.smooth);
    return optimum + size.nodes * AffineMaps::bytes(held, dimension, !plain || !size.weighted) +
           std::max(rows_bytes(size), solvers);
  }
  // A Hessian and its factor for each node.
  const double factors = size.nodes * vector * (2.0 * held + 6);
  const bool factorising =
      plain && factorises(static_cast<std::size_t>(size.rows / size.nodes), dimension);
  if (factorising) return optimum + rows_bytes(size) + factors;
  const bool inverting = size.smooth && dimension == size.features &&
                         keeps_inverses(size.nodes, dimension, size.non_zeros);
  const double inverses =
      size.nodes * (RoughMatrix::bytes(dimension) + 2 * vector) + 3 * vector * dimension;
  return optimum + rows_bytes(size) + size.nodes * vector + iterating_bytes(size, own_rows) +
         (inverting ? inverses : 0);
}

}  // namespace

double instance_bytes(const ProblemSize& size) {
  const double vector = vector_bytes(size.dimension);
  if (size.kind == Footprint::points) return rows_bytes(size);
  if (size.kind == Footprint::custom) return rows_bytes(size) + 6 * vector;
  if (size.kind != Footprint::median) return linear_bytes(size);
  return rows_bytes(size) + (size.dimension <= most_for_newton ? 3 * size.dimension : 8) * vector;
}

double sampling_bytes(const ProblemSize& size, const Sampling& sampling) {
  if (size.kind == Footprint::points || size.kind == Footprint::median) return 0;
  const int memory =
      size.kind == Footprint::custom ? size.dimension : size.dimension / size.features;
  return estimator_bytes(sampling, size.nodes, size.rows, size.dimension, memory) +
         (size.kind == Footprint::least_squares ? rows_bytes(size) : 0);
}

}  // namespace consensim::problems
