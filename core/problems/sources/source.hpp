// Where a problem's data come from: random laws, the scenario itself, or a file.
#pragma once

#include <functional>

#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/problems/rows/data.hpp>

namespace consensim::problems {

struct Source {
  int features = 0;
  double rows = 0;  // over all nodes
  bool random = false;
  // Fills in the rows, the numbers, the classes and the test rows, from children of the stream.
  std::function<Data(Stream)> draw;
  int classes = 0;
  double non_zeros = 0;   // of rows that are held sparse; otherwise 0
  double kept_bytes = 0;  // of what it draws from
  // Where trials only share out the same rows anew: one such draw that belongs to no trial, and
  // whether all nodes always hold equally many rows.
  std::function<Data()> pooled;
  bool even = false;
  std::vector<std::string> split_values;  // by node, where a column shares the rows out
};

// The type of `problem.data`. It has only the keys that mean something for the shape.
Type source_type(DataShape shape);

// `plant`, if there is one, turns a noisy prediction into a planted target.
Source read_source(const Settings& data, DataShape shape, NodeId nodes,
                   const std::function<double(double)>& plant, Notes& notes);

Source read_synthetic(const Settings& data, DataShape shape, NodeId nodes,
                      const std::function<double(double)>& plant, Notes& notes);
Source read_inline(const Settings& list, DataShape shape, NodeId nodes);
Source read_file_source(const Settings& data, DataShape shape, NodeId nodes, Notes& notes);

// The key under which a scenario gives or draws a node's vectors.
const char* vector_key(DataShape shape);

// Refuses a law that can give a negative value.
Distribution read_non_negative(const Settings& law, Notes& notes);

}  // namespace consensim::problems
