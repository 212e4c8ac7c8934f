// A cost of your own that is any function of a node's rows, convex or not, such as a neural
// network's loss. It gets `weight`, `l1`, `l2`, `box`, every source of data and sampled gradients.
// It has no subproblem solver and no optimum; for a convex loss of one prediction, a CustomLoss has
// both. examples/perceptron.cpp is a whole one.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/random.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// Feature columns[k] has the value values[k], and those that are not listed are 0.
struct Row {
  std::span<const std::uint32_t> columns;  // in rising order
  std::span<const double> values;
  double target = 0;
  int index = 0;  // among its node's rows
};

struct Batch {
  NodeId node = 0;  // means nothing for test rows
  std::span<const Row> rows;
};

// Its functions are called from many threads.
struct Cost {
  std::int64_t dimension = 0;
  // Returns the sum of the rows' losses at x, and adds its gradient to `gradient` unless that is
  // empty.
  std::function<double(const Batch&, std::span<const double> x, std::span<double> gradient)>
      evaluate;
  // Optional. Fills in the point at which all nodes of a trial start, which is otherwise 0.
  std::function<void(Random&, std::span<double> x)> start;
  // Optional, for `test_error`. Writes the target that x predicts for each row.
  std::function<void(const Batch&, std::span<const double> x, std::span<double> targets)> predict;
  // What the gradient of a row counts as: so many flops, and so many more for each of its
  // non-zeros. If both are 0, four for each coordinate.
  std::int64_t row_flops = 0;
  std::int64_t non_zero_flops = 0;
};

// What a cost may know of the data before it sees any.
struct DataSize {
  int features = 0;
  int classes = 0;  // 0 unless the targets are classes
};

// Usable as a scenario's `problem.type`.
struct CustomCost {
  enum class Targets {
    numbers,
    signs,   // two classes, as -1 and +1
    classes  // numbered from 0, in order of their labels
  };

  Declaration declaration;  // its own parameters only
  std::function<Cost(const Settings& problem, DataSize)> make;
  Targets targets = Targets::numbers;
};

}  // namespace consensim
