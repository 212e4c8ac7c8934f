// Watts and Strogatz, "Collective dynamics of 'small-world' networks", Nature 393, 1998.
#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/topologies/kinds/kind.hpp>
#include <consensim/topologies/kinds/pair_set.hpp>

namespace consensim::kinds {
namespace {

// Edge node * reach + step - 1 joins a node to the one `step` places on.
Blueprint ring_lattice(NodeId nodes, NodeId reach) {
  Blueprint graph{.nodes = nodes};
  graph.edges.reserve(std::size_t{nodes} * reach);
  for (NodeId node = 0; node < nodes; ++node) {
    for (NodeId step = 1; step <= reach; ++step) {
      graph.edges.push_back({node, (node + step) % nodes});
    }
  }
  return graph;
}

// Boost's small_world_iterator is not used because it can repeat an edge.
Blueprint draw_small_world(NodeId nodes, NodeId reach, double rewire, Random& random) {
  Blueprint graph = ring_lattice(nodes, reach);
  std::vector<LinkId> to_move;
  for (LinkId edge = 0; edge < graph.edges.size(); ++edge) {
    if (random.uniform() < rewire) to_move.push_back(edge);
  }
  PairSet moved(to_move.size());
  const auto in_lattice = [&](NodeId from, NodeId to) {
    const NodeId step = (to + nodes - from) % nodes;
    return step <= reach && graph.edges[std::size_t{from} * reach + step - 1].to == to;
  };
  std::vector<NodeId> degrees(nodes, 2 * reach);
  for (const LinkId edge : to_move) {
    auto& [from, to] = graph.edges[edge];
    if (degrees[from] == nodes - 1) continue;
    NodeId target = from;
    while (target == from || in_lattice(from, target) || in_lattice(target, from) ||
           !moved.insert(from, target)) {
      target = static_cast<NodeId>(random.below(nodes));
    }
    --degrees[to];
    ++degrees[target];
    to = target;
  }
  return graph;
}

TopologyPlan plan_small_world(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  const auto degree = static_cast<NodeId>(settings["degree"].integer());
  if (degree % 2 != 0 || degree >= nodes) {
    settings["degree"].refuse(fmt::format("it must be even, and below the {} nodes", nodes));
  }
  const NodeId reach = degree / 2;
  const double edges = static_cast<double>(nodes) * reach;
  const double rewire = settings["rewire"].real();
  if (rewire == 0) {
    return with_symmetry(
        plan_fixed(settings, nodes, edges, [=] { return ring_lattice(nodes, reach); }));
  }
  return plan_redrawn(settings, edges, "raise \"degree\" or lower \"rewire\"", [=](Random& random) {
    return draw_small_world(nodes, reach, rewire, random);
  });
}

}  // namespace

Kind small_world() {
  return {{"small_world",
           "A ring lattice with some edges moved at random (Watts and Strogatz).",
           {nodes_parameter(),
            parameter("degree", types::integer(2, limits::nodes),
                      "The number of neighbours of each node in the lattice; even.")
                .or_else(4),
            parameter("rewire", types::probability(),
                      "The chance that an edge's far end is moved; 0 leaves the ring lattice.")
                .or_else(0.1)}},
          plan_small_world};
}

}  // namespace consensim::kinds
