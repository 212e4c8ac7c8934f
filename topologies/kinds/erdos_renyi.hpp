// Draws Erdős–Rényi graphs, conditioned on being connected.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {

struct EdgeRequest {
  NodeId nodes;
  double probability;                  // of an edge; with `edges`, their share of all pairs
  std::optional<std::uint64_t> edges;  // when their number is fixed

  // Picks the edges among `pairs`, in increasing order, when `placed` others exist already.
  std::vector<std::uint64_t> choose(std::uint64_t pairs, std::uint64_t placed,
                                    Random& random) const;

  // When at most one isolated node is expected, about one draw in three or more is connected.
  bool often_connected() const;
};

Blueprint draw_connected(const EdgeRequest& request, Random& random);

// The mean degree of a large connected graph whose edge probability is `spread` / nodes.
double degree_when_connected(double spread);

}  // namespace consensim::kinds
