// Topologies from the text of their settings.
#pragma once

#include <memory>
#include <set>
#include <string>
#include <utility>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/topologies/iteration_graph.hpp>
#include <consensim/topologies/plan.hpp>

namespace consensim::testing {

inline TopologyPlan plan_of(const std::string& json, Notes& notes) {
  static const Type type = topology_type();
  const Value settings = resolve(parse_json(json), type, "topology");
  return plan_topology(Settings(settings, "topology"), notes);
}

inline TopologyPlan plan_of(const std::string& json) {
  Notes notes;
  return plan_of(json, notes);
}

inline std::shared_ptr<const Topology> graph_of(const std::string& json, std::uint64_t trial = 0) {
  return plan_of(json).make(trial_stream(1, trial));
}

using Arrows = std::set<std::pair<NodeId, NodeId>>;

// The links that carry messages in one iteration.
inline Arrows arrows_in(const Topology& topology, std::int64_t number = 0) {
  IterationGraphs graphs(topology, Stream(5));
  const IterationGraph& graph = graphs[number];
  Arrows arrows;
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      if (graph.to[link] != 0) arrows.emplace(node, topology.receiver(link));
    }
  }
  return arrows;
}

}  // namespace consensim::testing
