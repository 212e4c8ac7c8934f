// Where a problem's data come from: random laws, the scenario itself, or a file.
#pragma once

#include <functional>

#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/problems/instance.hpp>

namespace consensim::problems {

// What each node of a problem holds.
enum class DataShape {
  numbers,   // rows of features, each with a target
  labels,    // the same, with targets -1 and +1
  point,     // one vector
  quadratic  // one vector and a curvature
};

constexpr bool has_rows(DataShape shape) {
  return shape == DataShape::numbers || shape == DataShape::labels;
}

struct Source {
  int dimension = 0;
  double rows = 0;  // over all nodes
  bool random = false;
  // Fills in the rows and the numbers, from children of the stream.
  std::function<Data(Stream)> draw;
};

// The type of `problem.data`. It has only the keys that mean something for the shape.
Type source_type(DataShape shape);

// `plant`, if there is one, turns a noisy prediction into a planted target.
Source read_source(const Settings& data, DataShape shape, NodeId nodes,
                   const std::function<double(double)>& plant, Notes& notes);

// Refuses a law that can give a negative value.
Distribution read_non_negative(const Settings& law, Notes& notes);

}  // namespace consensim::problems
