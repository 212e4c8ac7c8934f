// Decompositions of symmetric matrices. This is the only part of the problems that includes Eigen.
#pragma once

#include <consensim/core/problems/problem.hpp>
#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

// Replaces the lower triangle of an unpadded matrix, stored column after column, by its Cholesky
// factor. False when the matrix is not positive definite.
bool cholesky(double* matrix, int size);

// The extreme eigenvalues of a positive semidefinite matrix. One that is lost in rounding is 0.
Curvature eigenvalue_range(Matrix symmetric);

}  // namespace consensim::problems
