// NumPy's .npy and MNIST's IDX: a header with a type and a shape, and then the numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace consensim {

// The number that up to eight bytes spell.
std::uint64_t unsigned_in(std::string_view bytes, bool big_endian);

// Goes by the first bytes.
bool is_number_array(std::string_view bytes);

// The first axis gives the rows. The others are flattened into columns, the last one fastest.
class NumberArray {
 public:
  // Both must outlive the array. Refuses a shape that the bytes do not fill exactly.
  NumberArray(std::string_view bytes, const std::string& source);

  std::size_t axes() const { return shape_.size(); }
  std::size_t rows() const { return shape_[0]; }
  std::size_t columns() const { return columns_; }
  double operator()(std::size_t row, std::size_t column) const;

  // "3 by 4".
  std::string shape() const;
  // "a NumPy array of 3 by 4".
  std::string describe() const;
  // A line for each row, with tabs between the numbers. Refuses more than two axes.
  std::string as_text() const;

 private:
  void read_npy_header();
  void read_idx_header();
  void check_size();
  [[noreturn]] void refuse(const std::string& cause) const;

  std::string_view bytes_;
  const std::string* source_;
  bool is_npy_;
  std::vector<std::size_t> shape_;
  std::size_t columns_ = 1;
  char kind_ = 'u';  // as NumPy has it: unsigned, integer or floating
  std::size_t item_size_ = 1;
  bool big_endian_ = true;
  bool first_axis_fastest_ = false;
};

}  // namespace consensim
