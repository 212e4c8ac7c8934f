// Matrices of padded rows, and the few products that every solver is built from.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include <consensim/core/numbers/rows.hpp>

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
  void (*combine_)(Matrix, const double*, const double*, double*);
  void (*entrywise_)(const double*, const double*, int, double*);
  void (*project_)(Matrix, const double*, double*);
};

// How consecutive rows are shared among nodes.
class Groups {
 public:
  Groups() = default;
  // `size_of(i)` is the number of rows in group i, at least 1.
  template <class Size>
  Groups(std::size_t count, Size size_of) : count_(count), common_(size_of(0)) {
    for (std::size_t i = 1; i < count && common_ != 0; ++i) {
      if (static_cast<std::size_t>(size_of(i)) != common_) common_ = 0;
    }
    if (common_ != 0) return;
    first_.resize(count + 1);
    for (std::size_t i = 0; i < count; ++i) first_[i + 1] = first_[i] + size_of(i);
  }

  std::size_t count() const { return count_; }
  bool even() const { return common_ != 0; }
  std::size_t first(std::size_t group) const { return even() ? group * common_ : first_[group]; }
  int size(std::size_t group) const { return static_cast<int>(first(group + 1) - first(group)); }
  std::size_t rows() const { return first(count_); }

 private:
  std::size_t count_ = 0;
  std::size_t common_ = 0;  // the size of every group, which saves a cache miss; else 0
  std::vector<std::size_t> first_;
};

// A matrix of zeros for each node, one after another in memory.
class NodeRows {
 public:
  NodeRows() = default;
  NodeRows(Groups groups, int dimension)
      : groups_(std::move(groups)), rows_(groups_.rows(), dimension) {}

  bool empty() const { return rows_.count() == 0; }
  int dimension() const { return rows_.dimension(); }
  const Groups& groups() const { return groups_; }
  double* data(std::size_t node, int row = 0) { return rows_.data(groups_.first(node) + row); }
  Matrix operator[](std::size_t node) const {
    return {rows_.data(groups_.first(node)), groups_.size(node), dimension()};
  }
  Matrix all() const { return {rows_.data(), static_cast<int>(rows_.count()), dimension()}; }

 private:
  Groups groups_;
  Rows rows_;
};

// Starts loading the first rows into the cache; the processor follows on by itself. Unless it is
// inlined, GCC finds that it has no effect and drops the call.
[[gnu::always_inline]] inline void prefetch_rows(Matrix a) {
  constexpr std::ptrdiff_t line = 8;
  const std::ptrdiff_t last = std::min(a.rows * a.stride(), 32 * line) - 1;
  for (std::ptrdiff_t i = 0; i < last; i += line) __builtin_prefetch(a.data + i);
  __builtin_prefetch(a.data + last);
}

}  // namespace consensim::problems
