// The kinds of topology that a scenario can name, and the steps that their plans share.
#pragma once

#include <string>
#include <vector>

#include <consensim/topologies/plan.hpp>

namespace consensim::kinds {

struct Kind {
  Declaration declaration;
  TopologyPlan (*plan)(const Settings& settings, Notes& notes);
};

Kind line();
Kind ring();
Kind star();
Kind complete();
Kind hypercube();
Kind grid();
Kind torus();
Kind random();
Kind small_world();
Kind geometric();
Kind regular();
Kind scale_free();
Kind edges();
Kind file();
Kind latency_matrix();
Kind exponential();
Kind one_peer_exponential();
Kind sequence();

// An overlay and an activation each build on another plan.
Declaration overlay_declaration(Type real_networks);
TopologyPlan plan_overlay(const Settings& settings, const TopologyPlan& real,
                          const LinkDefaults& defaults, Notes& notes);
Parameter activation_parameter();
TopologyPlan with_activation(TopologyPlan plan, const Settings& settings);

Parameter nodes_parameter();

inline NodeId nodes_of(const Settings& settings) {
  return static_cast<NodeId>(settings["nodes"].integer());
}

inline std::uint64_t pairs_of(std::uint64_t nodes) { return nodes * (nodes - 1) / 2; }

// Refuses a graph that is past a limit or too large for this machine.
void require_size(const Settings& settings, double nodes, double edges);

// The plan of a connected graph that is the same in every trial. It is built when first needed.
TopologyPlan plan_fixed(const Settings& settings, double nodes, double edges,
                        std::function<Blueprint()> build);

inline TopologyPlan with_symmetry(TopologyPlan plan, bool symmetric = true) {
  plan.symmetric = symmetric;
  return plan;
}

// The plan of a graph that `draw` always makes connected.
TopologyPlan plan_drawn(const Settings& settings, double edges,
                        std::function<Blueprint(Random&)> draw);

// The plan of a graph that is drawn again until it is connected. `advice` says what to change when
// that does not happen.
TopologyPlan plan_redrawn(const Settings& settings, double edges, const std::string& advice,
                          std::function<Blueprint(Random&)> draw);

// The plan of a graph that exists already.
TopologyPlan plan_made(const std::shared_ptr<const Topology>& topology);

// The plan of a graph that the user gave. One that is not connected is refused, unless the settings
// ask for its largest component. The refusal gives any `advice` first.
TopologyPlan plan_given(const Settings& settings, Blueprint graph, Notes& notes,
                        const std::string& advice = "");

// The numbers below `nodes` in a random order.
std::vector<NodeId> shuffled_nodes(NodeId nodes, Random& random);

}  // namespace consensim::kinds
