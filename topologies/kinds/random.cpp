// The topology "random": its keys, and what they ask for.
#include <cmath>

#include <fmt/format.h>

#include <consensim/core/numbers/math.hpp>
#include <consensim/topologies/blueprints/keys.hpp>
#include <consensim/topologies/kinds/erdos_renyi.hpp>
#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {
namespace {

// The largest count whose share is at most `density`. Comparing shares rounds them as the density
// itself was rounded; multiplying would turn 0.29 of 100 into 28.
std::uint64_t edges_at_density(double density, std::uint64_t pairs) {
  const double nearest = std::round(density * pairs);
  return static_cast<std::uint64_t>(nearest / pairs <= density ? nearest : nearest - 1);
}

EdgeRequest request_by_edges(const Settings& settings) {
  const NodeId nodes = nodes_of(settings);
  const bool directed = settings["directed"].flag();
  const std::uint64_t pairs = pairs_of(nodes) * (directed ? 2 : 1);
  const NodeId fewest = directed ? nodes : nodes - 1;
  const bool counted = settings.has("edges");
  const Settings size = settings[counted ? "edges" : "density"];
  const std::uint64_t edges = counted ? size.integer() : edges_at_density(size.real(), pairs);
  if (edges < fewest || edges > pairs) {
    size.refuse(fmt::format("{}a connected graph of {} nodes has from {} to {} edges",
                            counted ? "" : fmt::format("it gives {} edges, and ", edges), nodes,
                            fewest, pairs));
  }
  return {nodes, static_cast<double>(edges) / pairs, edges};
}

// Among the ordered pairs. No tree stands in for drawing again, so a sparse one is refused.
TopologyPlan plan_directed(const Settings& settings, const EdgeRequest& request) {
  const NodeId others = request.nodes - 1;
  const std::uint64_t pairs = 2 * pairs_of(request.nodes);
  const std::string advice =
      fmt::format("a directed graph of {} nodes needs about {:.0f} edges or more", request.nodes,
                  request.nodes * math::log(request.nodes));
  return plan_redrawn(settings, request.probability * pairs, advice, [=](Random& random) {
    Blueprint graph{.nodes = request.nodes, .directed = true};
    for (const std::uint64_t place : request.choose(pairs, 0, random)) {
      const auto from = static_cast<NodeId>(place / others);
      const auto other = static_cast<NodeId>(place % others);
      graph.edges.push_back({from, other < from ? other : other + 1});
    }
    return graph;
  });
}

TopologyPlan plan_random(const Settings& settings, Notes& notes) {
  if (settings.has("edges") + settings.has("density") + settings.has("probability") != 1) {
    settings.refuse("give exactly one of \"edges\", \"density\" and \"probability\"");
  }
  const NodeId nodes = nodes_of(settings);
  const EdgeRequest request = settings.has("probability")
                                  ? EdgeRequest{nodes, settings["probability"].real()}
                                  : request_by_edges(settings);
  if (settings["directed"].flag()) return plan_directed(settings, request);
  double edges = request.edges ? *request.edges : request.probability * pairs_of(nodes);
  if (!request.edges && !request.often_connected()) {
    if (request.probability < 1.0 / nodes) {
      settings["probability"].refuse(
          fmt::format("it gives about {:.0f} edges, far too few to connect {} nodes; use at least "
                      "{}",
                      edges, nodes, 1.0 / nodes));
    }
    const double needed = degree_when_connected(request.probability * nodes) * (nodes - 1) / 2;
    if (needed > 1.1 * edges) {
      notes.push_back(
          fmt::format("{}: connected graphs this sparse have about {:.0f} edges, not {:.0f}",
                      settings["probability"].place(), needed, edges));
    }
    edges = needed;
  }
  return plan_drawn(settings, edges,
                    [request](Random& random) { return draw_connected(request, random); });
}

}  // namespace

Kind random() {
  return {
      {"random",
       "A connected Erdős–Rényi graph. Give one of edges, density and probability.",
       {nodes_parameter(), parameter("edges", types::integer(1), "The number of edges.").optional(),
        parameter("density", types::probability(),
                  "The share of all pairs that are linked, rounded down to whole edges.")
            .optional(),
        parameter("probability", types::probability(), "The chance that a pair is linked.")
            .optional(),
        directed_parameter()}},
      plan_random};
}

}  // namespace consensim::kinds
