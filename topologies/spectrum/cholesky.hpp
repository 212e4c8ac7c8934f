// Solves linear systems on a graph by sparse Cholesky factorisation.
#pragma once

#include <optional>
#include <vector>

#include <consensim/topologies/spectrum/lanczos.hpp>

namespace consensim::spectrum {

// diag(diagonal) + weight * Laplacian.
struct GraphMatrix {
  const Topology& topology;
  double weight;
  Values diagonal;  // empty for none

  double entry(NodeId node) const {
    return weight * topology.degree(node) + (diagonal.empty() ? 0 : diagonal[node]);
  }

  void operator()(const Values& in, Values& out) const {
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      double around = 0;
      for (const NodeId other : topology.neighbours(node)) around += in[other];
      out[node] = entry(node) * in[node] - weight * around;
    }
  }
};

// The nodes in an order that keeps factors sparse, or nothing when factorising would take too long.
std::optional<std::vector<int>> elimination_order(const Topology& topology);

// Nothing when the matrix is not positive definite.
std::optional<Operator> invert(const GraphMatrix& matrix, const std::vector<int>& order);

}  // namespace consensim::spectrum
