#include <algorithm>
#include <utility>

#include <consensim/core/numbers/sparse_rows.hpp>

namespace consensim {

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
