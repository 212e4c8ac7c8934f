#include <cmath>

#include <consensim/core/data/tables/totals.hpp>

namespace consensim {

void Totals::add_row(std::span<const double> values) {
  sums_.resize(values.size());
  for (std::size_t i = 0; i < last_.size(); ++i) sums_[i] += last_[i];
  last_.assign(values.begin(), values.end());
  ++rows_;
}

bool Totals::last_row_is_their_sum() const {
  constexpr double rounding = 1e-3;  // a spreadsheet saves what it shows
  std::size_t sums = 0;
  std::size_t others = 0;
  for (std::size_t i = 0; i < last_.size(); ++i) {
    if (sums_[i] == 0 && last_[i] == 0) continue;
    ++(std::abs(last_[i] - sums_[i]) <= rounding * std::abs(sums_[i]) ? sums : others);
  }
  // In a tiny table it may well be chance.
  return rows_ >= 3 && sums > 2 * others && sums * rows_ >= 4;
}

}  // namespace consensim
