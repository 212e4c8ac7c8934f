// Changes to a graph while it is still a list of edges.
#pragma once

#include <utility>
#include <vector>

#include <consensim/topologies/topology.hpp>

namespace consensim {

// The two ends, in an order that is the same for every listing of one edge.
inline std::pair<NodeId, NodeId> edge_key(Edge edge, bool directed) {
  return directed || edge.from < edge.to ? std::pair(edge.from, edge.to)
                                         : std::pair(edge.to, edge.from);
}

// Keeps the items at the positions for which `keep` holds.
template <class Item>
void filter(std::vector<Item>& items, const std::vector<bool>& keep) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!keep[i]) continue;
    if (kept != i) items[kept] = std::move(items[i]);
    ++kept;
  }
  items.resize(kept);
}

// The same for the edges of a graph that has no `sequence`, with all that belongs to them.
inline void keep_edges(Blueprint& graph, const std::vector<bool>& keep) {
  filter(graph.edges, keep);
  filter(graph.timings, keep);
  filter(graph.weights, keep);
  filter(graph.losses, keep);
}

// The graph with numbers[i] in place of i at the ends of its edges.
inline Blueprint with_ends_renumbered(Blueprint graph, const std::vector<NodeId>& numbers) {
  for (Edge& edge : graph.edges) edge = {numbers[edge.from], numbers[edge.to]};
  return graph;
}

}  // namespace consensim
