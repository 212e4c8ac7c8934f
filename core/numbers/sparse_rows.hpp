// Rows of numbers of which only the non-zeros are stored.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace consensim {

// The non-zeros of one row, in order of column.
struct SparseRow {
  const std::uint32_t* columns = nullptr;
  const double* values = nullptr;
  int size = 0;

  // Leaves the other entries of `dense` as they are.
  void write_to(double* dense) const {
    for (int k = 0; k < size; ++k) dense[columns[k]] = values[k];
  }
};

class SparseRows {
 public:
  explicit SparseRows(int dimension = 0) : dimension_(dimension) {}

  std::size_t count() const { return starts_.size() - 1; }
  int dimension() const { return dimension_; }
  std::size_t non_zeros() const { return starts_.back(); }
  std::span<const double> values() const { return values_; }

  // Reads every value.
  bool all_ones() const;
  SparseRows transposed() const;

  std::span<double> values_of(std::size_t row) {
    return {values_.data() + starts_[row], values_.data() + starts_[row + 1]};
  }
  SparseRow operator[](std::size_t row) const {
    return {columns_.data() + starts_[row], values_.data() + starts_[row],
            static_cast<int>(starts_[row + 1] - starts_[row])};
  }
  std::vector<double> dense(std::size_t row) const {
    std::vector<double> all(dimension_);
    (*this)[row].write_to(all.data());
    return all;
  }

  // A row is written entry by entry, in any order and each column at most once, and then ended.
  void set(std::size_t column, double value) {
    if (value == 0) return;
    columns_.push_back(static_cast<std::uint32_t>(column));
    values_.push_back(value);
  }
  void end_row();
  // Forgets the entries that were set since the last row ended.
  void abandon_row();
  void add(SparseRow row);

  void reserve(std::size_t rows, std::size_t non_zeros);
  // No entry may lie beyond it.
  void set_dimension(int dimension) { dimension_ = dimension; }

 private:
  int dimension_;
  std::vector<std::size_t> starts_{0};
  std::vector<std::uint32_t> columns_;
  std::vector<double> values_;
};

}  // namespace consensim
