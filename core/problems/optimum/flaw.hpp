// Why a loss over rows of data has no single minimiser, once a flat direction has been found.
#pragma once

#include <functional>
#include <string>

namespace consensim::problems {

struct FlatOptimum {
  bool faded_rows = false;  // whether some rows have lost their curvature
  bool classifies = false;  // whether that is because they are classified with certainty
  bool wide = false;        // whether there are more features than rows
  bool l2 = false;
  bool penalty = false;
  std::function<bool()> separates;  // whether every row is classified rightly
  std::function<bool()> collinear;  // whether the direction is flat for every loss
};

std::string describe_flaw(const FlatOptimum& found);

// Throws the SolverError for an optimum that misses its optimality conditions.
[[noreturn]] void fail_to_fit();

}  // namespace consensim::problems
