// Topologies from the text of their settings.
#pragma once

#include <memory>
#include <string>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>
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

}  // namespace consensim::testing
