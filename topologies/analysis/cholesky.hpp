// Solves linear systems on a graph by sparse Cholesky factorisation.
#pragma once

#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include <consensim/core/numbers/lanczos.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim::spectrum {

// diag(diagonal) + weight * Laplacian.
struct GraphMatrix {
  const Topology& topology;
  double weight;
  Values diagonal;                  // empty for none
  std::span<const double> by_link;  // the Laplacian's weights; empty when all are 1

  double link_weight(LinkId link) const { return by_link.empty() ? 1 : by_link[link]; }

  double entry(NodeId node) const {
    const double degree =
        by_link.empty() ? topology.degree(node)
                        : std::accumulate(by_link.begin() + topology.first_link(node),
                                          by_link.begin() + topology.first_link(node + 1), 0.0);
    return weight * degree + (diagonal.empty() ? 0 : diagonal[node]);
  }

  void operator()(const Values& in, Values& out) const {
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      double around = 0;
      for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
        around += link_weight(link) * in[topology.receiver(link)];
      }
      out[node] = entry(node) * in[node] - weight * around;
    }
  }
};

// The nodes in an order that keeps factors sparse, or nothing when factorising would take too long.
std::optional<std::vector<int>> elimination_order(const Topology& topology);

// Nothing when the matrix is not positive definite.
std::optional<Operator> invert(const GraphMatrix& matrix, const std::vector<int>& order);

}  // namespace consensim::spectrum
