// From a scenario's `topology` to its graphs.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include <consensim/core/error.hpp>
#include <consensim/core/numbers/random.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

// A topology whose settings are checked and whose files are read.
struct TopologyPlan {
  NodeId nodes = 0;
  double edges = 0;        // exact or expected, for estimates of memory
  bool random = false;     // whether trials differ
  bool symmetric = false;  // whether the graph is known to look the same from every node
  // Edges for which the file was asked for a latency and had none. They need the network's.
  std::int64_t untimed_edges = 0;
  // The connected graph of a trial, drawn from a child of its stream. Throws an InputError when it
  // cannot be connected. Safe to call from many threads.
  std::function<std::shared_ptr<const Topology>(Stream trial)> make;
  bool uses_defaults = false;  // whether it depends on the LinkDefaults, as an overlay's paths do
  std::optional<double> worst_loss;  // of its links' own, if they have any
};

// What the network gives a link that has nothing of its own: nanoseconds, and bits a second. Each
// is empty where it is drawn at random.
struct LinkDefaults {
  std::optional<double> latency = 0;
  std::optional<double> bandwidth = types::unbounded;
};

Type topology_type();

// `settings` are resolved against topology_type(); the plan keeps no reference to them.
TopologyPlan plan_topology(const Settings& settings, Notes& notes,
                           const LinkDefaults& defaults = {});

}  // namespace consensim
