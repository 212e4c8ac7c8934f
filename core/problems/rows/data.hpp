// The data of one trial.
#pragma once

#include <memory>
#include <vector>

#include <consensim/core/problems/rows/features.hpp>
#include <consensim/core/problems/solvers/penalty.hpp>

namespace consensim::problems {

// What each node of a problem holds.
enum class DataShape {
  numbers,   // rows of features, each with a target
  labels,    // the same, with targets -1 and +1
  classes,   // the same, with classes numbered from 0
  point,     // one vector
  quadratic  // one vector and a curvature
};

constexpr bool has_rows(DataShape shape) { return shape < DataShape::point; }

struct Data {
  Features rows;                // a node's features, its point, or its linear term
  std::vector<double> numbers;  // for each row: its target, or the node's curvature
  DataShape shape = DataShape::numbers;
  int classes = 0;                   // for that shape
  std::shared_ptr<const Data> test;  // rows that no node holds, if there are any
  Terms terms;
  double weight = 1;
  bool mean = false;                // whether each node's weight is one over its rows instead
  std::vector<double> row_weights;  // the same by row; empty when all are alike

  NodeId nodes() const { return static_cast<NodeId>(rows.groups().count()); }
  double weight_of(NodeId node) const { return mean ? 1.0 / rows.groups().size(node) : weight; }
  double weight_of_row(std::size_t row) const {
    return row_weights.empty() ? weight_of(0) : row_weights[row];
  }

  // A linear model has a prediction for each class, or else one. x holds them one after another.
  int outputs() const { return std::max(classes, 1); }
  int dimension() const { return outputs() * rows.dimension(); }
  // How many numbers a row's predictions take.
  int width() const { return classes > 0 ? padded(classes) : 1; }
};

// What a predicted target adds to the sum behind `test_error`.
inline double miss_of(DataShape shape, double predicted, double target) {
  if (shape == DataShape::numbers) return (predicted - target) * (predicted - target);
  if (shape == DataShape::labels) predicted = predicted > 0 ? 1 : -1;
  return predicted == target ? 0 : 1;
}

}  // namespace consensim::problems
