// How much memory a problem takes, worked out before it is made.
#pragma once

#include <consensim/core/problems/sampling/sampling.hpp>

namespace consensim::problems {

enum class Footprint { points, median, least_squares, linear, custom };

struct ProblemSize {
  Footprint kind = Footprint::points;
  double nodes = 0;
  double rows = 0;  // over all nodes
  int features = 0;
  int dimension = 0;
  double non_zeros = 0;  // of rows that are held sparse; otherwise 0
  bool smooth = false;   // with no l1 and no box
  bool weighted = false;
};

// Of an instance, its optimum and the solvers of one run.
double instance_bytes(const ProblemSize& size);
// What sampled gradients add to that.
double sampling_bytes(const ProblemSize& size, const Sampling& sampling);

}  // namespace consensim::problems
