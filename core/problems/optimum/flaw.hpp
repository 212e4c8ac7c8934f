// Why a loss over rows of data has no single minimiser.
#pragma once

#include <functional>
#include <string>

#include <consensim/core/problems/rows/data.hpp>
#include <consensim/core/problems/rows/row_loss.hpp>

namespace consensim::problems {

// What is known once a flat direction has been found.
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

// A flaw that shows without the optimum, or nothing.
std::string evident_flaw(const Data& data, const RowLoss& loss);

// Throws the SolverError for an optimum that misses its optimality conditions.
[[noreturn]] void fail_to_fit();

}  // namespace consensim::problems
