// The network as a scenario describes it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/time.hpp>
#include <consensim/sim/model/medium_model.hpp>
#include <consensim/topologies/plan.hpp>

namespace consensim {

enum class Sync { barrier, local, deadline, async };

// Gilbert and Elliott's model: each directed link is in a good or a bad state, and may change state
// at each try. Independent loss never leaves the good state.
struct LossModel {
  double in_good = 0;
  double in_bad = 0;
  double good_to_bad = 0;
  double bad_to_good = 1;
  // The worst of the graph's own losses, if links have those and they are to replace the above.
  std::optional<double> worst_link;

  double share_bad() const { return good_to_bad / (good_to_bad + bad_to_good); }
  double mean() const { return in_good + share_bad() * (in_bad - in_good); }
  bool any() const { return mean() > 0 || worst_link > 0; }
};

// Tries that start from `from` and before `until` are lost: both ways between `node` and `other`,
// or without `other` on all links of `node`.
struct Outage {
  NodeId node = 0;
  std::optional<NodeId> other;
  Time from = 0;
  Time until = never;
};

// A node is down from `from` and before `until`.
struct Downtime {
  Time from = never;
  Time until = never;
  bool loses_state = false;
};

struct Crash {
  NodeId node = 0;
  Downtime downtime;
};

struct CrashModel {
  // Every node starts up, and is then up and down in turn, for times drawn afresh.
  struct Churn {
    Distribution up;
    Distribution down;
    bool loses_state = false;
  };

  std::vector<Crash> listed;
  std::optional<Churn> churn;  // in place of a list

  bool any() const { return churn || !listed.empty(); }
};

// So much a second for each node: drawn once for each, or listed, or else unlimited.
struct NodeRates {
  std::optional<Distribution> law;
  std::vector<double> listed;

  bool limited() const { return law || !listed.empty(); }
  // By node, or empty when unlimited.
  std::vector<double> draw(NodeId nodes, Stream stream) const {
    if (!law) return listed;
    std::vector<double> drawn(nodes);
    law->sample(stream, drawn);
    return drawn;
  }
};

// `key` of `holder`, which may be left out.
NodeRates read_rates(const Settings& holder, const char* key, Quantity quantity, Notes& notes);
// Refuses a list of `length` items at `place`, unless it is empty or has one for each node.
void check_one_each(const char* place, std::size_t length, const char* items,
                    const Topology& topology);

// What a call of a method takes for its work. The prices add up.
struct WorkPrices {
  double row = 0;  // nanoseconds, not yet rounded
  double solve = 0;
  NodeRates speed;  // of flops

  bool any() const { return row > 0 || solve > 0 || speed.limited(); }
};

struct Network {
  Distribution latency;
  std::optional<Distribution> bandwidth;
  Distribution delay;
  std::int64_t header_bits = 0;
  std::int64_t real_bits = 64;
  std::optional<std::int64_t> model_size;  // what a vector stands for, in place of its dimension
  MediumModel medium;

  Distribution compute;
  std::vector<Time> compute_by_node;  // replaces `compute` unless empty
  WorkPrices work;
  double straggler_fraction = 0;
  double straggler_slowdown = 1;

  Sync sync = Sync::barrier;
  Time period = 0;  // of a deadline

  LossModel loss;
  std::optional<Time> retransmit;
  std::vector<Outage> outages;
  CrashModel crashes;
  std::optional<EnergyPrices> energy;

  LinkDefaults link_defaults() const {
    return {latency.constant(), bandwidth ? bandwidth->constant() : types::unbounded};
  }
  bool has_loss_or_outages() const { return loss.any() || !outages.empty(); }
  bool links_fail() const { return has_loss_or_outages() || medium.loses_messages; }
  bool lossy() const { return links_fail() || crashes.any(); }
  bool resends() const { return retransmit || medium.reliable; }
  bool loses_for_good() const { return links_fail() && !resends(); }
  // Whether a node of a round method always gets each message in the exchange that it belongs to.
  bool keeps_iterates() const {
    return (sync == Sync::barrier || sync == Sync::local) && !loses_for_good() && !crashes.any();
  }
  bool computes_in_no_time(NodeId node) const {
    return compute_by_node.empty() ? compute.constant() == 0.0 : compute_by_node[node] == 0;
  }
};

}  // namespace consensim
