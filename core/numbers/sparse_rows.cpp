#include <algorithm>
#include <numeric>
#include <utility>

#include <consensim/core/numbers/sparse_rows.hpp>

namespace consensim {

bool SparseRows::all_ones() const {
  return std::ranges::all_of(values_, [](double value) { return value == 1; });
}

SparseRows SparseRows::transposed() const {
  SparseRows turned(static_cast<int>(count()));
  turned.columns_.resize(non_zeros());
  turned.values_.resize(non_zeros());
  // Each start begins at its row's end, and moves down as the row is filled from the back.
  turned.starts_.assign(dimension_ + 1, 0);
  for (const std::uint32_t column : columns_) ++turned.starts_[column];
  std::partial_sum(turned.starts_.begin(), turned.starts_.end(), turned.starts_.begin());
  for (std::size_t row = count(); row-- > 0;) {
    for (std::size_t k = starts_[row]; k < starts_[row + 1]; ++k) {
      const std::size_t place = --turned.starts_[columns_[k]];
      turned.columns_[place] = static_cast<std::uint32_t>(row);
      turned.values_[place] = values_[k];
    }
  }
  return turned;
}

void SparseRows::end_row() {
  const std::size_t start = starts_.back();
  if (!std::ranges::is_sorted(std::span(columns_).subspan(start))) {
    std::vector<std::pair<std::uint32_t, double>> entries;
    for (std::size_t k = start; k < columns_.size(); ++k) {
      entries.emplace_back(columns_[k], values_[k]);
    }
    std::ranges::sort(entries);
    abandon_row();
    for (const auto& [column, value] : entries) set(column, value);
  }
  starts_.push_back(columns_.size());
}

void SparseRows::abandon_row() {
  columns_.resize(starts_.back());
  values_.resize(starts_.back());
}

void SparseRows::add(SparseRow row) {
  columns_.insert(columns_.end(), row.columns, row.columns + row.size);
  values_.insert(values_.end(), row.values, row.values + row.size);
  starts_.push_back(columns_.size());
}

void SparseRows::reserve(std::size_t rows, std::size_t non_zeros) {
  starts_.reserve(rows + 1);
  columns_.reserve(non_zeros);
  values_.reserve(non_zeros);
}

}  // namespace consensim
