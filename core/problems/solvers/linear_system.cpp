#include <cmath>
#include <numeric>

#include <consensim/core/problems/solvers/decompose.hpp>
#include <consensim/core/problems/solvers/flops.hpp>
#include <consensim/core/problems/solvers/linear_system.hpp>

namespace consensim::problems {
namespace {

// Keeps steps finite along a coordinate that has no curvature at all.
constexpr double least_added = 1e-120;

}  // namespace

Curvature curvature_of(Matrix hessian) {
  if (!is_root(hessian)) return eigenvalue_range(hessian);
  // B B' has the same eigenvalues, but for the zeros.
  const Kernels kernels(hessian.dimension);
  Rows products(hessian.rows, hessian.rows);
  for (int i = 0; i < hessian.rows; ++i) kernels.project(hessian, hessian.row(i), products.data(i));
  return {0, eigenvalue_range({products.data(), hessian.rows, hessian.rows}).most};
}

Model::Model(Workspace& workspace, Matrix hessian, double* memory)
    : workspace_(workspace),
      hessian_(hessian),
      roots_(memory),
      added_(memory + hessian.stride()),
      reciprocal_(memory + 2 * hessian.stride()),
      factor_(memory + 3 * hessian.stride()) {}

void Model::reset(double shift, double damping) {
  for (int j = 0; j < hessian_.dimension; ++j) {
    double own = 0;
    if (is_root(hessian_)) {
      for (int i = 0; i < hessian_.rows; ++i) own += hessian_.row(i)[j] * hessian_.row(i)[j];
    } else {
      own = hessian_.row(j)[j];
    }
    roots_[j] = std::sqrt(own);
    added_[j] = std::max(shift + damping * own, least_added);
    reciprocal_[j] = 0;
  }
}

void Model::choose(const char* free) {
  const int dimension = hessian_.dimension;
  const auto is_free = [&](int j) { return free == nullptr || free[j] != 0; };
  int size = 0;
  int changes = 0;
  for (int j = 0; j < dimension; ++j) {
    size += is_free(j) ? 1 : 0;
    changes += is_free(j) != (reciprocal_[j] != 0) ? 1 : 0;
  }
  rank_ = is_root(hessian_) && size > 0 ? hessian_.rows : size;
  if (changes == 0) return;

  workspace_.chosen.clear();
  for (int j = 0; j < dimension; ++j) {
    reciprocal_[j] = is_free(j) ? 1 / added_[j] : 0;
    if (is_free(j)) workspace_.chosen.push_back(j);
  }
  workspace_.square.resize(static_cast<std::size_t>(rank_) * rank_);
  workspace_.factors.resize(rank_);
  if (is_root(hessian_)) return factorise_root();
  // Rounding can make a nearly singular matrix indefinite. The factor of a slightly firmer one
  // serves as well, because every solution of such a system is refined.
  for (const double boost : {0.0, 1e-15, 1e-14, 1e-13, 1e-12, 1e-10}) {
    if (factorise_square(boost)) return;
  }
  throw SolverError("a Hessian could not be factorised; standardize the features");
}

// C is the inverse of the Cholesky factor, with its columns put back in their places.
bool Model::factorise_square(double boost) {
  count(flops::square_factor(rank_));
  const std::vector<int>& chosen = workspace_.chosen;
  const auto lower = [&](int i, int k) -> double& {
    return workspace_.square[static_cast<std::size_t>(k) * rank_ + i];
  };
  for (int k = 0; k < rank_; ++k) {
    for (int i = k; i < rank_; ++i) lower(i, k) = hessian_.row(chosen[k])[chosen[i]];
    lower(k, k) += added_[chosen[k]] + boost * lower(k, k);
  }
  if (!cholesky(workspace_.square.data(), rank_)) return false;
  for (int i = 0; i < rank_; ++i) {
    const double pivot = 1 / lower(i, i);
    for (int k = 0; k < i; ++k) workspace_.factors[k] = -lower(i, k) * pivot;
    workspace_.kernels.combine(factor(i), workspace_.factors.data(), nullptr, factor_row(i));
    factor_row(i)[chosen[i]] = pivot;
  }
  return true;
}

// Woodbury's identity, with C from orthonormalising the rows of [B / sqrt(D), I]. Going through
// B B' instead would square the error that a small D brings.
void Model::factorise_root() {
  const Kernels& kernels = workspace_.kernels;
  const int dimension = hessian_.dimension;
  count(flops::root_factor(rank_, dimension));
  double* overlaps = workspace_.factors.data();
  const auto tail = [&](int i) { return &workspace_.square[static_cast<std::size_t>(i) * rank_]; };
  workspace_.scales.resize(padded(dimension));
  double* scales = workspace_.scales.data();
  std::fill_n(scales, dimension, 0.0);
  for (const int j : workspace_.chosen) scales[j] = std::sqrt(reciprocal_[j]);

  for (int i = 0; i < rank_; ++i) {
    Vector row(factor_row(i), dimension);
    kernels.entrywise(hessian_.row(i), scales, row.data());
    std::fill_n(tail(i), i, 0.0);
    tail(i)[i] = 1;
    for (int pass = 0; pass < 2; ++pass) {  // the second removes what rounding left of the first
      kernels.project(factor(i), row.data(), overlaps);
      for (int k = 0; k < i; ++k) {
        overlaps[k] = -std::inner_product(tail(k), tail(k) + k + 1, tail(i), overlaps[k]);
      }
      kernels.combine(factor(i), overlaps, row.data(), row.data());
      for (int k = 0; k < i; ++k) {
        for (int l = 0; l <= k; ++l) tail(i)[l] += overlaps[k] * tail(k)[l];
      }
    }
    const double shrink =
        1 / std::sqrt(std::inner_product(tail(i), tail(i) + i + 1, tail(i), squared_norm(row)));
    row = shrink * row;
    for (int l = 0; l <= i; ++l) tail(i)[l] *= shrink;
  }
  for (int i = 0; i < rank_; ++i) kernels.entrywise(factor_row(i), scales, factor_row(i));
}

void Model::multiply(const double* x, double* out) const {
  count(is_root(hessian_) ? flops::root_product(hessian_.rows, hessian_.dimension)
                          : flops::square_product(hessian_.dimension));
  workspace_.kernels.entrywise(added_, x, out);
  add_product(workspace_.kernels, hessian_, x, out, out);
}

void Model::solve(const double* r, double* out) const {
  const Kernels& kernels = workspace_.kernels;
  if (rank_ == 0) {
    std::fill_n(out, hessian_.stride(), 0.0);
  } else if (is_root(hessian_)) {
    count(flops::root_product(rank_, hessian_.dimension));
    kernels.entrywise(reciprocal_, r, out);
    kernels.through(factor(rank_), r, -1, out, out);
  } else {
    count(flops::square_product(rank_));  // two triangles
    kernels.through(factor(rank_), r, 1, nullptr, out);
  }
}

void Model::add_inverse(double* out) const {
  count(flops::inverse_from_factor(rank_));
  for (int first = 0; first < rank_; first += chunk_rows) {
    workspace_.kernels.add_gram(factor(rank_).chunk(first), nullptr, out);
  }
}

double Model::size_of(const double* x) const {
  double size = 0;
  for (int j = 0; j < hessian_.dimension; ++j) size += roots_[j] * std::abs(x[j]);
  return size;
}

}  // namespace consensim::problems
