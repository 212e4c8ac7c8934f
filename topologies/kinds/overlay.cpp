// An overlay: the nodes of a real network, linked in another shape over its shortest paths.
#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include <consensim/topologies/analysis/paths.hpp>
#include <consensim/topologies/blueprints/components.hpp>
#include <consensim/topologies/blueprints/editing.hpp>
#include <consensim/topologies/blueprints/keys.hpp>
#include <consensim/topologies/blueprints/patterns.hpp>
#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {
namespace {

// Every pair of nodes has a path to find and keep.
constexpr NodeId most_overlay_nodes = 2'000;

struct OverlayShape {
  std::string name;
  bool directed;
  NodeId nearest;
};

Blueprint in_shape(const Paths& paths, const OverlayShape& shape) {
  const NodeId nodes = paths.nodes();
  if (shape.name == "complete") return complete_graph(nodes);
  if (shape.name == "star") return star_graph(nodes, paths.centre());
  if (shape.name == "tree") return {.nodes = nodes, .edges = paths.least_tree()};
  if (shape.name == "nearest") {
    return nearest_graph(nodes, shape.nearest,
                         [&](NodeId one, NodeId other) { return paths.length(one, other); });
  }
  const auto circle = shape.name == "ring" ? ring_graph : exponential_graph;
  return with_ends_renumbered(circle(nodes, shape.directed), paths.short_tour());
}

Blueprint lay_over(const std::shared_ptr<const Topology>& beneath, const OverlayShape& shape,
                   const LinkDefaults& defaults) {
  const Topology& real = *beneath;
  const Paths paths(real, defaults);
  Blueprint graph = in_shape(paths, shape);
  graph.underlay = std::make_shared<const Underlay>(Underlay{beneath, paths.before()});
  const bool lossy = real.worst_loss().has_value();
  for (const auto [from, to] : graph.edges) {
    const Paths::Path& forth = paths.between(from, to);
    const Paths::Path& back = shape.directed ? forth : paths.between(to, from);
    EdgeTiming& timing = graph.timings.emplace_back(EdgeTiming{forth.latency});
    if (back.latency != forth.latency) timing.latency_back = back.latency;
    // Where latencies differ by direction so may the paths, and an edge has only one bandwidth.
    if (real.has_own_bandwidths()) timing.bandwidth = std::min(forth.bandwidth, back.bandwidth);
    if (timing.bandwidth == types::unbounded) timing.bandwidth.reset();
    if (lossy) graph.losses.push_back({forth.loss, back.loss});
  }
  for (NodeId node = 0; node < real.nodes(); ++node) {
    graph.names.push_back(real.name(node));
    graph.positions.push_back(real.position(node));
  }
  return graph;
}

void check_overlay(const Settings& settings) {
  const std::string& shape = settings["shape"].text();
  if (settings.has("k") && shape != "nearest") {
    settings["k"].refuse(
        R"(only the shape "nearest" has it; to sweep that with others, sweep whole topologies)");
  }
  if (settings["directed"].flag() && shape != "ring" && shape != "exponential") {
    settings["directed"].refuse("only a ring or an exponential graph can be directed");
  }
}

double most_edges(const OverlayShape& shape, NodeId nodes) {
  if (shape.name == "complete") return static_cast<double>(pairs_of(nodes));
  if (shape.name == "exponential") return 1.0 * nodes * std::bit_width(nodes - 1);
  return nodes * std::max(1.0 * shape.nearest, 1.0);
}

}  // namespace

Declaration overlay_declaration(Type real_networks) {
  return {
      "overlay",
      "The nodes of a real network, linked in a shape. A link has the latency of the shortest path "
      "beneath it, the least bandwidth along that path, and the loss of all its links' own.",
      {parameter("over", std::move(real_networks), "The real network: any other undirected graph."),
       parameter(
           "shape", types::choice({"complete", "star", "tree", "ring", "nearest", "exponential"}),
           "Every pair; a star at the node whose farthest node is nearest; the tree of least "
           "total latency; a short tour; each node with its k nearest; or each with those 1, 2, 4 "
           "and so on further along that tour."),
       parameter("k", types::integer(1, most_overlay_nodes),
                 "For the shape \"nearest\"; 4 if left out.")
           .optional(),
       directed_parameter()},
      check_overlay};
}

TopologyPlan plan_overlay(const Settings& settings, const TopologyPlan& real,
                          const LinkDefaults& defaults, Notes& notes) {
  const std::string place = settings["over"].place();
  if (real.nodes > most_overlay_nodes) {
    throw InputError(place, fmt::format("it has {} nodes; the limit for an overlay is {}",
                                        real.nodes, most_overlay_nodes));
  }
  if (real.untimed_edges > 0 && defaults.latency == 0.0) {
    throw InputError(place, fmt::format("the file gives no latency for {} of its edges; set "
                                        R"(network.latency for those, as in "latency": "5ms")",
                                        real.untimed_edges));
  }
  OverlayShape shape{settings["shape"].text(), settings["directed"].flag(), 0};
  if (shape.name == "nearest") {
    shape.nearest = settings.has("k") ? static_cast<NodeId>(settings["k"].integer())
                                      : std::min<NodeId>(4, real.nodes - 1);
  }
  if (shape.nearest >= real.nodes) {
    settings["k"].refuse(fmt::format("a node has only {} others", real.nodes - 1));
  }
  const auto build = [make = real.make, shape, defaults, place](Stream trial) {
    const std::shared_ptr<const Topology> beneath = make(trial);
    if (const std::string flaw = flaw_for_paths(*beneath, defaults); !flaw.empty()) {
      throw InputError(place, flaw);
    }
    return lay_over(beneath, shape, defaults);
  };
  const auto connected = [key = settings.place() + ".k"](Blueprint graph) {
    if (const Components parts(graph); !parts.connected()) {
      throw InputError(key, "the overlay is not connected: it has " + parts.describe() +
                                "; raise k, or choose another shape");
    }
    return std::make_shared<const Topology>(std::move(graph));
  };
  if (real.random) {
    return {.nodes = real.nodes,
            .edges = most_edges(shape, real.nodes),
            .random = true,
            .make = [=](Stream trial) { return connected(build(trial)); }};
  }
  Blueprint graph = build(Stream());
  if (const NodeId centre = graph.edges.front().from; shape.name == "star") {
    const std::string& name = graph.names[centre];
    notes.push_back(fmt::format("{}: the centre of the star is node {}{}", settings.place(), centre,
                                name == std::to_string(centre) ? "" : ", " + name));
  }
  return plan_made(connected(std::move(graph)));
}

}  // namespace consensim::kinds
