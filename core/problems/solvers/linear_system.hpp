// Linear systems (H + D) x = r on a chosen set of coordinates, with H a Hessian and D diagonal.
//
// A Hessian is a Matrix in one of two forms. A square one is H itself. One with fewer rows than
// columns is a root B, with H = B'B, so that a node with few rows never holds a square matrix.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/core/problems/problem.hpp>
#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

// The rows of the Hessian of a sum over this many rows of data.
constexpr int hessian_rows(std::size_t data_rows, int dimension) {
  const bool few = dimension > 32 && 2 * data_rows < static_cast<std::size_t>(dimension);
  return few ? static_cast<int>(data_rows) : dimension;
}

inline bool is_root(Matrix hessian) { return hessian.rows < hessian.dimension; }

// out = start + H x. `start` may be `out`, or null for zeros.
inline void add_product(const Kernels& kernels, Matrix hessian, const double* x,
                        const double* start, double* out) {
  if (is_root(hessian)) {
    kernels.through(hessian, x, 1, start, out);
  } else {
    kernels.combine(hessian, x, start, out);
  }
}

Curvature curvature_of(Matrix hessian);

// The share of H's own diagonal that is enough to add for a singular H to be factorised safely.
constexpr double safe_damping(int dimension) { return 1e-14 * (dimension + 10); }

// What the models of one thread share. Its buffers grow to the largest size needed, and stay.
struct Workspace {
  explicit Workspace(int dimension) : kernels(dimension) {}

  Kernels kernels;
  std::vector<int> chosen;
  std::vector<double> square;
  std::vector<double> factors;
  std::vector<double> scales;
  std::int64_t flops = 0;  // the models add theirs; the owner reads and clears it
};

// A view of a Hessian and of the memory in which its factorisation is kept between calls.
class Model {
 public:
  static constexpr int memory_rows(int hessian_rows) { return hessian_rows + 3; }

  Model(Workspace& workspace, Matrix hessian, double* memory);

  // Starts afresh with D = shift + damping diag(H). Needed whenever H has changed.
  void reset(double shift, double damping = 0);
  // Chooses the coordinates for which free[j] is set, or all for null, and factorises unless they
  // are the same as last time.
  void choose(const char* free);
  // The same as choose(nullptr), where that was the last choice made in this memory.
  void choose_all_again() { rank_ = hessian_.rows; }

  // out = (H + D) x.
  void multiply(const double* x, double* out) const;
  // Solves on the chosen coordinates; `out` is 0 on the others.
  void solve(const double* r, double* out) const;
  // Adds the inverse of a square H + D to `out`, for all coordinates chosen.
  void add_inverse(double* out) const;

  // The square root of H's diagonal entry. Entry (j, k) is no larger than root(j) root(k).
  double root(int j) const { return roots_[j]; }
  double added(int j) const { return added_[j]; }
  double diagonal(int j) const { return roots_[j] * roots_[j] + added_[j]; }
  // The sum of root(k) |x[k]|, so that root(j) times it bounds the terms of (H x)[j].
  double size_of(const double* x) const;
  // Adds to the workspace's flops.
  void count(std::int64_t more) const { workspace_.flops += more; }

 private:
  bool factorise_square(double boost);
  void factorise_root();
  double* factor_row(int i) const { return factor_ + i * hessian_.stride(); }
  Matrix factor(int rows) const { return {factor_, rows, hessian_.dimension}; }

  Workspace& workspace_;
  Matrix hessian_;
  double* roots_;
  double* added_;       // D
  double* reciprocal_;  // 1 / D on the chosen coordinates, and 0 on the others
  // Rows C such that the inverse is C'C for a square Hessian, and 1 / D - C'C for a root.
  double* factor_;
  int rank_ = 0;  // the rows of C in use
};

}  // namespace consensim::problems
