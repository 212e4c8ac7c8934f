#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include <consensim/core/lazy.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/numbers/shuffle.hpp>
#include <consensim/topologies/blueprints/components.hpp>
#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {
namespace {

// The most that any generator holds at once, the finished topology included.
constexpr double bytes_per_node = 64;
constexpr double bytes_per_edge = 40;

// Small graphs are cheap enough to be drawn many times.
int draws_allowed(double nodes, double edges) {
  return static_cast<int>(std::clamp(2e7 / (nodes + edges), 10.0, 10'000.0));
}

}  // namespace

Parameter nodes_parameter() {
  return parameter("nodes", types::integer(2, limits::nodes), "The number of nodes.");
}

void require_size(const Settings& settings, double nodes, double edges) {
  if (nodes > limits::nodes) {
    settings.refuse(
        fmt::format("this graph has {:.0f} nodes; the limit is {}", nodes, limits::nodes));
  }
  if (edges > limits::edges) {
    settings.refuse(
        fmt::format("this graph has {:.0f} edges or so; the limit is {}", edges, limits::edges));
  }
  limits::require_memory(nodes * bytes_per_node + edges * bytes_per_edge, settings.place(),
                         fmt::format("a graph of {:.0f} nodes and {:.0f} edges", nodes, edges));
}

TopologyPlan plan_fixed(const Settings& settings, double nodes, double edges,
                        std::function<Blueprint()> build) {
  require_size(settings, nodes, edges);
  using Made = std::shared_ptr<const Topology>;
  return {.nodes = static_cast<NodeId>(nodes),
          .edges = edges,
          .make = [made = std::make_shared<Lazy<Made>>(), build = std::move(build)](Stream) {
            return made->get([&] { return std::make_shared<const Topology>(build()); });
          }};
}

TopologyPlan plan_drawn(const Settings& settings, double edges,
                        std::function<Blueprint(Random&)> draw) {
  require_size(settings, nodes_of(settings), edges);
  return {.nodes = nodes_of(settings),
          .edges = edges,
          .random = true,
          .make = [draw = std::move(draw)](Stream trial) {
            Random random(trial.child("topology"));
            return std::make_shared<const Topology>(draw(random));
          }};
}

TopologyPlan plan_redrawn(const Settings& settings, double edges, const std::string& advice,
                          std::function<Blueprint(Random&)> draw) {
  const int draws = draws_allowed(nodes_of(settings), edges);
  return plan_drawn(
      settings, edges,
      [draws, advice, place = settings.place(), draw = std::move(draw)](Random& random) {
        for (int count = 0; count < draws; ++count) {
          Blueprint graph = draw(random);
          if (Components(graph).connected()) return graph;
        }
        throw InputError(place, fmt::format("none of {} draws was connected; {}", draws, advice));
      });
}

TopologyPlan plan_given(const Settings& settings, Blueprint graph, Notes& notes,
                        const std::string& advice) {
  const std::string& source = settings.has("path") ? settings["path"].text() : settings.place();
  require_size(settings, graph.nodes, static_cast<double>(graph.edges.size()));
  if (graph.edges.empty()) throw InputError(source, "the graph has no edges, so is not connected");
  const Components components(graph);
  if (!components.connected()) {
    if (!settings.has("component")) {
      throw InputError(source, fmt::format("the graph is not {}connected: it has {}; {}to keep the "
                                           "largest, set \"component\": \"largest\"",
                                           graph.directed ? "strongly " : "", components.describe(),
                                           advice.empty() ? "" : advice + "; "));
    }
    graph = components.largest(std::move(graph));
    notes.push_back(fmt::format("{}: kept the largest of {}", source, components.describe()));
    if (graph.edges.empty()) throw InputError(source, "no two nodes can reach each other");
  }
  return plan_made(std::make_shared<const Topology>(std::move(graph)));
}

TopologyPlan plan_made(const std::shared_ptr<const Topology>& topology) {
  return {.nodes = topology->nodes(),
          .edges = static_cast<double>(topology->listed_edges()),
          .make = [topology](Stream) { return std::shared_ptr(topology); },
          .worst_loss = topology->worst_loss()};
}

std::vector<NodeId> shuffled_nodes(NodeId nodes, Random& random) {
  std::vector<NodeId> order(nodes);
  std::iota(order.begin(), order.end(), 0);
  shuffle(order, random);
  return order;
}

}  // namespace consensim::kinds
