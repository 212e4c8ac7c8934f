// Scores each node's own model on the test rows. That is a pass over them for each node, so a model
// that is the same as last time, or the same as the node's before it, keeps its score.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/core/problems/problem.hpp>
#include <consensim/sim/nodes/states.hpp>

namespace consensim {

// Some of the nodes' estimates.
struct Models {
  States states;
  NodeId rows = 0;
  const std::uint8_t* marks = nullptr;  // by row: whether it counts; null if all do

  bool counts(NodeId row) const { return marks == nullptr || marks[row] != 0; }
};

class NodeScores {
 public:
  struct Errors {
    double mean = 0;
    double worst = 0;
  };

  explicit NodeScores(const Problem& problem);

  Errors of(const Models& models);

 private:
  const Problem& problem_;
  Rows scored_;
  std::vector<double> errors_;  // of those
};

}  // namespace consensim
