// The largest eigenvalue of a symmetric operator, by the plain Lanczos recurrence.
//
// One eigenvalue without its vector needs no stored basis and no reorthogonalisation, which is most
// of what a general solver spends on a large graph. The recurrence also has an answer and an error
// bound whenever it is stopped, and gives the same bits on every processor.
#pragma once

#include <functional>
#include <vector>

namespace consensim {

struct Eigenvalue {
  double value = 0;
  double error = 0;  // an eigenvalue is this close to `value`, rounding apart

  // False only when the operator was too large to get there within some seconds.
  bool accurate() const { return error <= 1e-8 * (value < 0 ? -value : value); }
};

namespace spectrum {

using Values = std::vector<double>;
using Operator = std::function<void(const Values& in, Values& out)>;

struct Search {
  int steps = 0;            // at most
  double tolerance = 1e-8;  // of the error, relative to the value
  bool centred = false;     // whether to keep to vectors whose mean is 0
};

// The value is never above the true one.
Eigenvalue lanczos(const Operator& apply, Values start, const Search& search);

}  // namespace spectrum
}  // namespace consensim
