// Notices a last row that adds up the others, as spreadsheets have.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace consensim {

class Totals {
 public:
  // Each row has as many values as the first.
  void add_row(std::span<const double> values);
  bool last_row_is_their_sum() const;

 private:
  std::vector<double> sums_;  // of the rows before the last
  std::vector<double> last_;
  std::size_t rows_ = 0;
};

}  // namespace consensim
