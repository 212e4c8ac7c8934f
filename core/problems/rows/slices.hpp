// A sparse matrix, laid out for its product with a vector.
//
// One line's sum is a chain of additions that wait for each other, and ends at a branch that cannot
// be foreseen. So lines are cut into pieces, and eight pieces of one length make a slice whose sums
// run side by side. It needs no wide instruction, and has one order of summation.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include <consensim/core/numbers/sparse_rows.hpp>

namespace consensim::problems {

class Slices {
 public:
  explicit Slices(const SparseRows& lines);

  // out += the matrix times x.
  void add_product(const double* x, double* out) const;

 private:
  // Consecutive slices of one length.
  struct Run {
    int length;
    std::size_t slices;
  };
  struct Entry {
    std::uint32_t line;
    std::uint32_t column;
    double value;
  };

  struct One {};  // stands for values that are all 1, and is never stored

  template <class Index, class Number>
  void cut(const SparseRows& lines, std::vector<Index>& indexes, std::vector<Number>& values);
  template <class Index, class Number>
  void add_slices(const Index* index, const Number* value, const double* x, double* out) const;

  std::vector<Run> runs_;
  // For each slice, the columns of its pieces in turns, and then their lines.
  std::variant<std::vector<std::uint16_t>, std::vector<std::uint32_t>> indexes_;
  // Beside the columns, in the least room that holds them exactly: a product waits for memory.
  std::variant<std::vector<One>, std::vector<float>, std::vector<double>> values_;
  std::vector<Entry> rest_;  // of the few pieces that fill no slice
};

}  // namespace consensim::problems
