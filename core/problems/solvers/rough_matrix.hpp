// A symmetric matrix in single precision, for products whose errors are corrected later. They wait
// for memory, and so take half the time. They give the same bits on every processor.
#pragma once

#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

class RoughMatrix {
 public:
  RoughMatrix() = default;
  explicit RoughMatrix(Matrix symmetric);

  static double bytes(int dimension);

  bool empty() const { return panels_.empty(); }
  // out = the matrix times x.
  void multiply(ConstVector x, Vector out) const;

 private:
  AlignedVector<float> panels_;  // a few columns of every row, and then the next few
};

}  // namespace consensim::problems
