// Graphs whose edges the user gives, in the scenario or in a file.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <consensim/topologies/blueprints/components.hpp>
#include <consensim/topologies/blueprints/editing.hpp>
#include <consensim/topologies/blueprints/keys.hpp>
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

// Collects edges as a scenario lists them, each once.
class EdgeCollector {
 public:
  explicit EdgeCollector(const Settings& settings)
      : graph{.nodes = nodes_of(settings), .directed = settings["directed"].flag()} {}

  // Returns the edge's number, which is an earlier one's if it repeats that.
  std::uint32_t add(const Settings& item) {
    const std::vector<Settings> parts = item.items();
    const Edge edge{read_end(parts[0], graph.nodes), read_end(parts[1], graph.nodes)};
    if (edge.from == edge.to) item.refuse("a node cannot be linked to itself");
    const Value nothing = Value::Object{};
    const Settings own = parts.size() > 2 ? parts[2] : Settings(nothing);
    const EdgeTiming timing = read_timing(own);
    const Value weight = own.value()["weight"];
    EdgeLoss loss;
    if (own.has("loss")) loss.forth = loss.back = own["loss"].real();
    const auto [entry, is_new] = numbers_.emplace(edge_key(edge, graph.directed), numbers_.size());
    if (is_new) {
      graph.edges.push_back(edge);
      graph.timings.push_back(timing);
      graph.losses.push_back(loss);
      weights_.push_back(weight);
    } else if (const EdgeTiming& earlier = graph.timings[entry->second];
               earlier.latency != timing.latency || earlier.bandwidth != timing.bandwidth ||
               graph.losses[entry->second] != loss) {
      item.refuse(std::string("this edge is listed twice with different timing or loss") +
                  (graph.directed ? "" : "; one entry serves both ways"));
    } else if (!(weight == weights_[entry->second])) {
      item.refuse("this edge is listed twice with different weights");
    }
    return entry->second;
  }

  void keep_weights_if_all_have_one() {
    if (!std::ranges::all_of(weights_, &Value::is_number)) return;
    for (const Value& weight : weights_) graph.weights.push_back(weight.number());
  }

  Blueprint graph;

 private:
  std::map<std::pair<NodeId, NodeId>, std::uint32_t> numbers_;
  std::vector<Value> weights_;
};

TopologyPlan plan_edges(const Settings& settings, Notes& notes) {
  EdgeCollector collector(settings);
  const std::vector<Settings> items = settings["edges"].items();
  for (const Settings& item : items) collector.add(item);
  collector.keep_weights_if_all_have_one();
  if (const std::size_t merged = items.size() - collector.graph.edges.size(); merged > 0) {
    notes.push_back(fmt::format("{}: merged {} that repeated an earlier edge",
                                settings["edges"].place(), merged));
  }
  return plan_given(settings, std::move(collector.graph), notes);
}

TopologyPlan plan_sequence(const Settings& settings, Notes& /*notes*/) {
  EdgeCollector collector(settings);
  Blueprint& graph = collector.graph;
  require_size(settings, graph.nodes, 0);
  for (const Settings& edges : settings["graphs"].items()) {
    std::vector<std::uint32_t>& used = graph.sequence.emplace_back();
    for (const Settings& item : edges.items()) used.push_back(collector.add(item));
  }
  if (const Components parts(graph); !parts.connected()) {
    throw InputError(settings["graphs"].place(),
                     "their union must be connected, but it has " + parts.describe());
  }
  return plan_made(std::make_shared<const Topology>(std::move(graph)));
}

Type edge_type(bool weighted) {
  const Type node = types::integer(0);
  Type own = types::object(
      {parameter("latency", types::duration(), "Replaces the network's on this edge.").optional(),
       parameter("bandwidth", types::rate(), "Replaces the network's on this edge.").optional(),
       parameter("loss", types::probability(), "Replaces the network's on this edge.").optional()});
  if (weighted) {
    own.fields.push_back(
        parameter("weight", types::real(), "For \"mixing\": \"given\".").optional());
  }
  return types::tuple({node, node, own}, 2);
}

template <GraphFile (*Read)(const Settings&, Notes&)>
TopologyPlan plan_file(const Settings& settings, Notes& notes) {
  GraphFile read = Read(settings, notes);
  TopologyPlan plan = plan_given(settings, std::move(read.blueprint), notes, read.advice);
  if (read.untimed_edges == 0) return plan;
  // Some of them may have gone with the smaller components.
  const auto topology = plan.make(Stream());
  for (LinkId link = 0; link < topology->links(); ++link) {
    plan.untimed_edges += topology->usable(link) && !topology->own_latency(link) ? 1 : 0;
  }
  if (!topology->directed()) plan.untimed_edges /= 2;
  return plan;
}

}  // namespace

Kind edges() {
  return {{"edges",
           "A graph written out in the scenario.",
           {nodes_parameter(),
            parameter("edges", types::list(edge_type(true)),
                      "Each edge as [i, j] or [i, j, {\"latency\": \"5ms\"}]; nodes count from 0."),
            component_parameter(), directed_parameter()}},
          plan_edges};
}

Kind sequence() {
  return {{"sequence",
           "Graphs that the iterations use in turn. Their union must be connected.",
           {nodes_parameter(),
            parameter("graphs", types::list(types::list(edge_type(false), 0)),
                      "Each a list of edges, as for the type \"edges\"."),
            directed_parameter()}},
          plan_sequence};
}

Kind file() { return {graph_file_declaration(), plan_file<read_graph_file>}; }

Kind latency_matrix() { return {latency_matrix_declaration(), plan_file<read_latency_matrix>}; }

}  // namespace consensim::kinds
