// Graphs that their size alone defines.
#include <bit>

#include <boost/graph/grid_graph.hpp>
#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/topologies/blueprints/keys.hpp>
#include <consensim/topologies/blueprints/patterns.hpp>
#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {
namespace {

// Joining the ends of a side of 1 or 2 would make a loop or repeat an edge.
bool joins_ends(double side, bool wrap) { return wrap && side > 2; }

// Nodes are numbered row by row.
Blueprint build_mesh(std::size_t rows, std::size_t columns, bool wrap) {
  using Mesh = boost::grid_graph<2>;
  const Mesh mesh({{columns, rows}}, {{joins_ends(columns, wrap), joins_ends(rows, wrap)}});
  Blueprint graph{.nodes = static_cast<NodeId>(num_vertices(mesh))};
  graph.edges.reserve(num_edges(mesh) / 2);
  for (NodeId node = 0; node < graph.nodes; ++node) {
    const Mesh::vertex_descriptor here = vertex(node, mesh);
    for (const std::size_t axis : {0, 1}) {
      const auto next = static_cast<NodeId>(get(boost::vertex_index, mesh, mesh.next(here, axis)));
      if (next != node) graph.edges.push_back({node, next});
    }
  }
  return graph;
}

TopologyPlan plan_mesh(const Settings& settings, double rows, double columns, bool wrap) {
  if (rows * columns < 2) settings.refuse("a graph needs at least 2 nodes");
  const auto edges_along = [&](double side) { return joins_ends(side, wrap) ? side : side - 1; };
  return plan_fixed(settings, rows * columns,
                    rows * edges_along(columns) + columns * edges_along(rows),
                    [=] { return build_mesh(rows, columns, wrap); });
}

TopologyPlan plan_line(const Settings& settings, Notes& /*notes*/) {
  return plan_mesh(settings, 1, nodes_of(settings), false);
}

TopologyPlan plan_ring(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  if (!settings["directed"].flag()) return plan_mesh(settings, 1, nodes, true);
  return with_symmetry(plan_fixed(settings, nodes, nodes, [=] { return ring_graph(nodes, true); }));
}

template <bool Wrap>
TopologyPlan plan_rows(const Settings& settings, Notes& /*notes*/) {
  return with_symmetry(
      plan_mesh(settings, settings["rows"].real(), settings["columns"].real(), Wrap), Wrap);
}

std::vector<Parameter> sides() {
  const Type side = types::integer(1, limits::nodes);
  return {parameter("rows", side, "The number of rows; nodes are numbered row by row."),
          parameter("columns", side, "The number of columns.")};
}

TopologyPlan plan_star(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  return plan_fixed(settings, nodes, nodes - 1, [=] { return star_graph(nodes, 0); });
}

TopologyPlan plan_complete(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  return plan_fixed(settings, nodes, pairs_of(nodes), [=] { return complete_graph(nodes); });
}

TopologyPlan plan_hypercube(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  if (!std::has_single_bit(nodes)) {
    settings["nodes"].refuse(fmt::format("a hypercube needs a power of 2, such as {} or {}",
                                         std::bit_floor(nodes), std::bit_ceil(nodes)));
  }
  return with_symmetry(plan_fixed(settings, nodes, nodes / 2.0 * std::countr_zero(nodes), [nodes] {
    Blueprint graph{.nodes = nodes};
    for (NodeId node = 0; node < nodes; ++node) {
      for (NodeId bit = 1; bit < nodes; bit *= 2) {
        if ((node & bit) == 0) graph.edges.push_back({node, node | bit});
      }
    }
    return graph;
  }));
}

template <bool OnePeer>
TopologyPlan plan_exponential(const Settings& settings, Notes& /*notes*/) {
  const NodeId nodes = nodes_of(settings);
  const double hops = std::bit_width(nodes - 1);
  const bool directed = OnePeer || settings["directed"].flag();
  return with_symmetry(plan_fixed(settings, nodes, nodes * hops, [=] {
    Blueprint graph = exponential_graph(nodes, directed);
    for (std::uint32_t edge = 0; OnePeer && edge < graph.edges.size(); ++edge) {
      if (edge % nodes == 0) graph.sequence.emplace_back();
      graph.sequence.back().push_back(edge);
    }
    return graph;
  }));
}

}  // namespace

Kind line() {
  return {{"line", "Each node is linked to the next.", {nodes_parameter()}}, plan_line};
}

Kind ring() {
  return {{"ring", "A line whose ends are linked.", {nodes_parameter(), directed_parameter()}},
          plan_ring};
}

Kind grid() {
  return {{"grid", "Each node is linked to those beside, above and below it.", sides()},
          plan_rows<false>};
}

Kind torus() {
  return {{"torus", "A grid whose opposite sides are linked.", sides()}, plan_rows<true>};
}

Kind star() {
  return {{"star", "Node 0 is linked to all the others.", {nodes_parameter()}}, plan_star};
}

Kind complete() {
  return {{"complete", "Every pair of nodes is linked.", {nodes_parameter()}}, plan_complete};
}

Kind hypercube() {
  Parameter nodes = nodes_parameter();
  nodes.help = "The number of nodes, a power of 2.";
  return {{"hypercube", "Nodes whose numbers differ in one bit are linked.", {nodes}},
          plan_hypercube};
}

Kind exponential() {
  return {
      {"exponential",
       "Node i sends to i + 1, i + 2, i + 4 and so on, round a circle.",
       {nodes_parameter(),
        parameter("directed", types::flag(), "If false, each link goes both ways.").or_else(true)}},
      plan_exponential<false>};
}

Kind one_peer_exponential() {
  return {{"one_peer_exponential",
           "The exponential graph with one of its hops in each iteration, in turn.",
           {nodes_parameter()}},
          plan_exponential<true>};
}

}  // namespace consensim::kinds
