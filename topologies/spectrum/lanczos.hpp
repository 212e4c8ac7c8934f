// The largest eigenvalue of a symmetric operator, by the plain Lanczos recurrence.
//
// One eigenvalue without its vector needs no stored basis and no reorthogonalisation, which is most
// of what a general solver spends on a large graph. The recurrence also has an answer and an error
// bound whenever it is stopped, and gives the same bits on every processor.
#pragma once

#include <functional>
#include <vector>

#include <consensim/topologies/analysis.hpp>

namespace consensim::spectrum {

using Values = std::vector<double>;
using Operator = std::function<void(const Values& in, Values& out)>;

struct Search {
  int steps = 0;            // at most
  double tolerance = 1e-8;  // of the error, relative to the value
  bool centred = false;     // whether to keep to vectors whose mean is 0
};

// The value is never above the true one.
Eigenvalue lanczos(const Operator& apply, Values start, const Search& search);

}  // namespace consensim::spectrum
