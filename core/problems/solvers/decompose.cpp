#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include <consensim/core/problems/solvers/decompose.hpp>

namespace consensim::problems {

bool cholesky(double* matrix, int size) {
  Eigen::Map<Eigen::MatrixXd> view(matrix, size, size);
  return Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(view).info() == Eigen::Success;
}

Curvature eigenvalue_range(Matrix symmetric) {
  const int size = symmetric.rows;
  const Eigen::MatrixXd matrix = Eigen::Map<const Eigen::MatrixXd, 0, Eigen::OuterStride<>>(
      symmetric.data, size, size, Eigen::OuterStride<>(symmetric.stride()));
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix, Eigen::EigenvaluesOnly);
  if (solver.info() != Eigen::Success) throw SolverError("a cost's curvature could not be found");
  const double least = solver.eigenvalues()[0];
  const double most = solver.eigenvalues()[size - 1];
  return {least > 4 * size * epsilon * most ? least : 0, most};
}

}  // namespace consensim::problems
