// Graphs whose edges the user gives, in the scenario or in a file.
#include <algorithm>
#include <map>

#include <fmt/core.h>

#include <consensim/topologies/files/files.hpp>
#include <consensim/topologies/kinds/kind.hpp>

namespace consensim::kinds {
namespace {

NodeId read_end(const Settings& end, NodeId nodes) {
  if (end.integer() >= nodes) {
    end.refuse(fmt::format("the {} nodes are numbered from 0 to {}", nodes, nodes - 1));
  }
  return static_cast<NodeId>(end.integer());
}

EdgeTiming read_timing(const Settings& settings) {
  EdgeTiming timing;
  if (settings.has("latency")) timing.latency = settings["latency"].duration();
  if (settings.has("bandwidth")) timing.bandwidth = settings["bandwidth"].rate();
  return timing;
}

TopologyPlan plan_edges(const Settings& settings, Notes& notes) {
  Blueprint graph{.nodes = nodes_of(settings)};
  const std::vector<Settings> items = settings["edges"].items();
  std::map<std::pair<NodeId, NodeId>, std::size_t> numbers;
  for (const Settings& item : items) {
    const std::vector<Settings> parts = item.items();
    const Edge edge{read_end(parts[0], graph.nodes), read_end(parts[1], graph.nodes)};
    if (edge.from == edge.to) item.refuse("a node cannot be linked to itself");
    const EdgeTiming timing = parts.size() > 2 ? read_timing(parts[2]) : EdgeTiming{};
    const auto [entry, is_new] = numbers.emplace(std::minmax(edge.from, edge.to), numbers.size());
    if (is_new) {
      graph.edges.push_back(edge);
      graph.timings.push_back(timing);
    } else if (const EdgeTiming& earlier = graph.timings[entry->second];
               earlier.latency != timing.latency || earlier.bandwidth != timing.bandwidth) {
      item.refuse("this edge is listed twice with different timing; one entry serves both ways");
    }
  }
  if (items.size() > graph.edges.size()) {
    notes.push_back(fmt::format("{}: merged {} that repeated an earlier edge",
                                settings["edges"].place(), items.size() - graph.edges.size()));
  }
  return plan_given(settings, std::move(graph), notes);
}

template <GraphFile (*Read)(const Settings&, Notes&)>
TopologyPlan plan_file(const Settings& settings, Notes& notes) {
  GraphFile read = Read(settings, notes);
  TopologyPlan plan = plan_given(settings, std::move(read.blueprint), notes, read.advice);
  if (read.untimed_edges == 0) return plan;
  // Some of them may have gone with the smaller components.
  const auto topology = plan.make(Stream());
  for (LinkId link = 0; link < topology->links(); ++link) {
    plan.untimed_edges += topology->own_latency(link) ? 0 : 1;
  }
  plan.untimed_edges /= 2;
  return plan;
}

}  // namespace

Kind edges() {
  const Type node = types::integer(0);
  const Type timing = types::object(
      {parameter("latency", types::duration(), "Replaces the network's on this edge.").optional(),
       parameter("bandwidth", types::rate(), "Replaces the network's on this edge.").optional()});
  return {{"edges",
           "A graph written out in the scenario.",
           {nodes_parameter(),
            parameter("edges", types::list(types::tuple({node, node, timing}, 2)),
                      "Each edge as [i, j] or [i, j, {\"latency\": \"5ms\"}]; nodes count from 0."),
            component_parameter()}},
          plan_edges};
}

Kind file() { return {graph_file_declaration(), plan_file<read_graph_file>}; }

Kind latency_matrix() { return {latency_matrix_declaration(), plan_file<read_latency_matrix>}; }

}  // namespace consensim::kinds
