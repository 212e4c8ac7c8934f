#include <algorithm>
#include <utility>
#include <vector>

#include <consensim/topologies/blueprints/patterns.hpp>

namespace consensim {
namespace {

Blueprint circle_with_hops(NodeId nodes, const std::vector<NodeId>& hops, bool directed) {
  Blueprint graph{.nodes = nodes, .directed = directed};
  for (const NodeId hop : hops) {
    // Two hops that add up to the whole circle join the same pairs.
    const NodeId rest = nodes - hop;
    const bool repeats = !directed && rest <= hop && std::ranges::count(hops, rest) > 0;
    if (repeats && rest < hop) continue;
    for (NodeId node = 0; node < (repeats ? hop : nodes); ++node) {
      graph.edges.push_back({node, (node + hop) % nodes});
    }
  }
  return graph;
}

}  // namespace

Blueprint complete_graph(NodeId nodes) {
  Blueprint graph{.nodes = nodes};
  graph.edges.reserve(std::size_t{nodes} * (nodes - 1) / 2);
  for (NodeId node = 0; node < nodes; ++node) {
    for (NodeId other = 0; other < node; ++other) graph.edges.push_back({other, node});
  }
  return graph;
}

Blueprint star_graph(NodeId nodes, NodeId centre) {
  Blueprint graph{.nodes = nodes};
  for (NodeId node = 0; node < nodes; ++node) {
    if (node != centre) graph.edges.push_back({centre, node});
  }
  return graph;
}

Blueprint ring_graph(NodeId nodes, bool directed) { return circle_with_hops(nodes, {1}, directed); }

Blueprint exponential_graph(NodeId nodes, bool directed) {
  std::vector<NodeId> hops;
  for (NodeId hop = 1; hop < nodes; hop *= 2) hops.push_back(hop);
  return circle_with_hops(nodes, hops, directed);
}

Blueprint nearest_graph(NodeId nodes, std::size_t count,
                        const std::function<std::optional<double>(NodeId, NodeId)>& distance) {
  std::vector<std::vector<bool>> chosen(nodes, std::vector<bool>(nodes));
  std::vector<std::pair<double, NodeId>> others;
  for (NodeId from = 0; from < nodes; ++from) {
    others.clear();
    for (NodeId to = 0; to < nodes; ++to) {
      const std::optional<double> length = to == from ? std::nullopt : distance(from, to);
      if (length) others.emplace_back(*length, to);
    }
    if (count < others.size()) {
      std::ranges::nth_element(others, others.begin() + static_cast<std::ptrdiff_t>(count));
      others.resize(count);
    }
    for (const auto& [length, to] : others) chosen[from][to] = true;
  }
  Blueprint graph{.nodes = nodes};
  for (NodeId from = 0; from < nodes; ++from) {
    for (NodeId to = from + 1; to < nodes; ++to) {
      if (chosen[from][to] || chosen[to][from]) graph.edges.push_back({from, to});
    }
  }
  return graph;
}

}  // namespace consensim
