// Rows that lie one after another in memory, and belong to nodes.
#pragma once

#include <utility>
#include <vector>

#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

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

}  // namespace consensim::problems
