// The rows of features of all nodes, one node after another, held dense or sparse.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/ids.hpp>
#include <consensim/core/lazy.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/problems/rows/node_rows.hpp>
#include <consensim/core/problems/rows/slices.hpp>

namespace consensim::problems {

// Consecutive rows that are multiplied together: a few dense ones, or all the sparse ones of a
// node.
struct Part {
  std::size_t first = 0;
  int rows = 0;
  NodeId node = 0;  // of sparse rows
};

class Features {
 public:
  explicit Features(NodeRows dense);
  // Row i is row order[i] of the data set, which is shared and not copied.
  Features(std::shared_ptr<const Dataset> dataset, std::span<const std::uint32_t> order,
           Groups groups);

  bool sparse() const { return sparse_ != nullptr; }
  int dimension() const {
    return sparse() ? sparse_->dataset->features.dimension() : dense_.dimension();
  }
  const Groups& groups() const { return sparse() ? sparse_->groups : dense_.groups(); }
  // Empty for sparse rows.
  NodeRows& dense() { return dense_; }
  const NodeRows& dense() const { return dense_; }

  // A row is what is stored for it, less the offset. A dense one lists its zeros too.
  SparseRow stored(std::size_t row) const {
    if (sparse()) {
      const Place place = sparse_->places[row];
      return {entries_.columns + place.start, entries_.values + place.start,
              static_cast<int>(place.size)};
    }
    return {every_column_.data(), dense_.all().row(static_cast<int>(row)), dense_.dimension()};
  }
  // Empty unless sparse rows were standardised.
  std::span<const double> offset() const {
    return sparse() ? sparse_->dataset->offset : std::span<const double>();
  }
  // All that is stored, in no order.
  std::span<const double> values() const;
  bool all_ones() const { return sparse() && sparse_->all_ones; }
  std::span<const std::uint32_t> every_column() const { return every_column_; }
  int non_zeros(std::size_t row) const;

  // Calls visit(Part) for the rows of the nodes from `first` up to `last`.
  template <class Visit>
  void for_parts(NodeId first, NodeId last, Visit visit) const {
    const Groups& nodes = groups();
    if (sparse()) {
      for (NodeId node = first; node < last; ++node)
        visit(Part{nodes.first(node), nodes.size(node), node});
      return;
    }
    // Few enough to be still in the cache for a second product.
    constexpr std::size_t most = 64;
    const std::size_t end = nodes.first(last);
    for (std::size_t row = nodes.first(first); row < end; row += most) {
      visit(Part{row, static_cast<int>(std::min(most, end - row))});
    }
  }

  // out = A x, and out += A' factors. Each feature of x and each row has `width` numbers, which is
  // 1 or whole blocks.
  void project(const Part& part, const double* x, int width, double* out) const;
  void combine(const Part& part, const double* factors, int width, double* out) const;
  // out += A' diag(factors) A, where `out` is a symmetric matrix of padded rows.
  void add_gram(const Part& part, const double* factors, double* out) const;

 private:
  struct BothWays {
    Slices rows;
    Slices columns;
  };
  // Among the data set's entries. It is small, since a batch reads these in no order.
  struct Place {
    std::uint64_t start : 40;
    std::uint64_t size : 24;
  };
  static_assert(limits::dimension < 1 << 24);
  struct Sparse {
    std::shared_ptr<const Dataset> dataset;
    std::vector<Place> places;  // by row
    Groups groups;
    bool all_ones = dataset->features.all_ones();
    Lazy<std::vector<BothWays>> slices;  // by node; batches and wide products do without
  };

  const BothWays& slices_of(NodeId node) const;
  Matrix matrix_of(const Part& part) const {
    return {dense_.all().row(static_cast<int>(part.first)), part.rows, dense_.dimension()};
  }

  NodeRows dense_;
  std::shared_ptr<Sparse> sparse_;
  SparseRow entries_;  // where those start
  Kernels kernels_;
  std::vector<std::uint32_t> every_column_;  // where rows may have to be listed in full
};

}  // namespace consensim::problems
