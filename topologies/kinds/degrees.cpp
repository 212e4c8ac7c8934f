// Random graphs that are asked for by their degree.
#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/topologies/blueprints/editing.hpp>
#include <consensim/topologies/blueprints/patterns.hpp>
#include <consensim/topologies/kinds/kind.hpp>
#include <consensim/topologies/kinds/pair_set.hpp>

namespace consensim::kinds {
namespace {

NodeId degree_of(const Settings& settings) {
  const auto degree = static_cast<NodeId>(settings["degree"].integer());
  if (degree >= nodes_of(settings)) {
    settings["degree"].refuse(fmt::format("it must be below the {} nodes", nodes_of(settings)));
  }
  return degree;
}

// Steger and Wormald, "Generating random regular graphs quickly", 1999: join two free edge ends at
// random, unless that makes a loop or repeats an edge. Gives nothing when the last ends do not fit.
std::optional<Blueprint> pair_ends(NodeId nodes, NodeId degree, Random& random) {
  constexpr int patience = 1000;
  std::vector<NodeId> ends;
  ends.reserve(std::size_t{nodes} * degree);
  for (NodeId node = 0; node < nodes; ++node) ends.insert(ends.end(), degree, node);
  Blueprint graph{.nodes = nodes};
  graph.edges.reserve(ends.size() / 2);
  PairSet joined(ends.size() / 2);
  for (int misses = 0; !ends.empty(); ++misses) {
    if (misses == patience) return std::nullopt;
    const std::size_t last = ends.size() - 1;
    std::swap(ends[last], ends[random.below(last + 1)]);
    std::swap(ends[last - 1], ends[random.below(last)]);
    if (ends[last] == ends[last - 1] || !joined.insert(ends[last], ends[last - 1])) continue;
    graph.edges.push_back({ends[last], ends[last - 1]});
    ends.resize(last - 1);
    misses = 0;
  }
  return graph;
}

Blueprint complement(const Blueprint& graph) {
  PairSet joined(graph.edges.size());
  for (const Edge& edge : graph.edges) joined.insert(edge.from, edge.to);
  Blueprint rest{.nodes = graph.nodes};
  for (NodeId node = 0; node < graph.nodes; ++node) {
    for (NodeId other = 0; other < node; ++other) {
      if (!joined.contains(node, other)) rest.edges.push_back({other, node});
    }
  }
  return rest;
}

Blueprint draw_regular(NodeId nodes, NodeId degree, Random& random) {
  // Pairing would seldom give one cycle, which is the only connected graph of degree 2.
  if (degree == 2) {
    return with_ends_renumbered(ring_graph(nodes, false), shuffled_nodes(nodes, random));
  }
  const NodeId sparser = std::min(degree, nodes - 1 - degree);
  std::optional<Blueprint> graph;
  while (!graph) graph = pair_ends(nodes, sparser, random);
  return sparser == degree ? std::move(*graph) : complement(*graph);
}

TopologyPlan plan_regular(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  const NodeId degree = degree_of(settings);
  if (nodes % 2 != 0 && degree % 2 != 0) {
    settings["degree"].refuse(
        fmt::format("every edge has two ends, so {} nodes need an even degree", nodes));
  }
  if (degree == 1 && nodes > 2) {
    settings["degree"].refuse("a connected graph of more than 2 nodes needs at least 2");
  }
  return plan_redrawn(settings, nodes / 2.0 * degree, "raise \"degree\"",
                      [=](Random& random) { return draw_regular(nodes, degree, random); });
}

// Barabási and Albert, "Emergence of scaling in random networks", Science 286, 1999. The start is a
// complete graph, so that the mean degree is right at every size.
Blueprint draw_scale_free(NodeId nodes, NodeId degree, Random& random) {
  Blueprint graph = complete_graph(degree + 1);
  graph.nodes = nodes;
  graph.edges.reserve(std::size_t{nodes} * degree / 2);
  std::vector<NodeId> latest_newcomer(nodes);
  for (NodeId node = degree + 1; node < nodes; ++node) {
    const std::size_t ends = 2 * graph.edges.size();
    while (graph.edges.size() < (std::size_t{node} + 1) * degree / 2) {
      // A random end of a random edge is a node chosen in proportion to its degree.
      const std::size_t end = random.below(ends);
      const NodeId other = end % 2 == 0 ? graph.edges[end / 2].from : graph.edges[end / 2].to;
      if (std::exchange(latest_newcomer[other], node) != node) graph.edges.push_back({other, node});
    }
  }
  return graph;
}

TopologyPlan plan_scale_free(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  const NodeId degree = degree_of(settings);
  const std::uint64_t edges = std::uint64_t{nodes} * degree / 2;
  return plan_drawn(settings, edges,
                    [=](Random& random) { return draw_scale_free(nodes, degree, random); });
}

}  // namespace

Kind regular() {
  return {{"regular",
           "A random graph in which all nodes have the same degree.",
           {nodes_parameter(), parameter("degree", types::integer(1, limits::nodes),
                                         "The number of neighbours of each node.")}},
          plan_regular};
}

Kind scale_free() {
  return {{"scale_free",
           "New nodes prefer to link to well-linked ones (Barabási and Albert).",
           {nodes_parameter(),
            parameter("degree", types::integer(2, limits::nodes),
                      "The mean number of neighbours; each new node brings half as many edges.")}},
          plan_scale_free};
}

}  // namespace consensim::kinds
