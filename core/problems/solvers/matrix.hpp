// Matrices of padded rows, and the few products that every solver is built from.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

#include <consensim/core/numbers/prefetch.hpp>

namespace consensim::problems {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
// A residual this small is never worth another step, and may be lost to underflow.
inline constexpr double negligible = 1e-250;

// Long matrices are worked through in pieces that fit on the stack and in the cache.
inline constexpr int chunk_rows = 128;

// A view of consecutive rows.
struct Matrix {
  const double* data = nullptr;
  int rows = 0;
  int dimension = 0;

  std::ptrdiff_t stride() const { return padded(dimension); }
  const double* row(int i) const { return data + i * stride(); }
  Matrix chunk(int first) const {
    return {row(first), std::min(chunk_rows, rows - first), dimension};
  }
};

inline Matrix view_of(const Rows& rows) {
  return {rows.data(), static_cast<int>(rows.count()), rows.dimension()};
}

[[gnu::always_inline]] inline void prefetch_rows(Matrix a) {
  prefetch_numbers(a.data, a.rows * a.stride());
}

// The code behind Kernels::combine.
using Combination = void (*)(Matrix a, const double* factors, const double* start, double* out);
Combination combination_for(int dimension);

// Products for matrices of one dimension. They give the same bits on every processor.
class Kernels {
 public:
  explicit Kernels(int dimension);

  // out = start + A' factors. `start` may be `out`, or null for zeros.
  void combine(Matrix a, const double* factors, const double* start, double* out) const {
    combine_(a, factors, start, out);
  }
  // out = start + factor x, likewise.
  void add_scaled(double factor, const double* x, const double* start, double* out) const {
    combine_({x, 1, dimension_}, &factor, start, out);
  }
  // out[j] = x[j] y[j].
  void entrywise(const double* x, const double* y, double* out) const {
    entrywise_(x, y, dimension_, out);
  }
  // out = A x, a number for each row.
  void project(Matrix a, const double* x, double* out) const { project_(a, x, out); }
  // out = start + sign A'A x, for a matrix with at least one row.
  void through(Matrix a, const double* x, double sign, const double* start, double* out) const;
  // gram += A' diag(weights) A, for one chunk of rows. Null weights are ones.
  void add_gram(Matrix a, const double* weights, double* gram) const;

 private:
  int dimension_;
  Combination combine_;
  void (*entrywise_)(const double*, const double*, int, double*);
  void (*project_)(Matrix, const double*, double*);
};

}  // namespace consensim::problems
