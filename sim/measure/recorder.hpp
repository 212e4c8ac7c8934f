// Keeps a run's counts, its trace, and whatever else the Recording asks for.
#pragma once

#include <optional>
#include <span>

#include <consensim/sim/measure/energy_ledger.hpp>
#include <consensim/sim/model/setup.hpp>
#include <consensim/sim/model/tally.hpp>
#include <consensim/sim/nodes/states.hpp>

namespace consensim {

// Moves `progress` on to the end of an iteration.
inline void advance(Progress& progress, std::int64_t iteration, Time time, const Tally& tally) {
  progress.iterations = iteration;
  progress.traffic += tally.traffic;
  progress.wire_bits += tally.wire_bits;
  progress.work += tally.work;
  progress.time = time;
}

class Recorder {
 public:
  Recorder(const Setup& setup, const Network& network);

  // Its energy is up to date only after `price_energy`, since that takes a pass over the nodes.
  const Progress& last() const { return result_.last; }
  void price_energy() {
    if (ledger_) ledger_->price(result_.last);
  }
  // What the run would be with this iteration, with its energy if that is `wanted`.
  Progress next(std::int64_t iteration, Time time, const Tally& tally, bool wanted);
  // An empty tally, with counts by node if they are to be recorded.
  Tally new_tally() const;

  void add_iteration(std::int64_t iteration, Time time, const Tally& tally) {
    advance(result_.last, iteration, time, tally);
    if (ledger_) ledger_->add(tally.usages, time);
    result_.fates.delivered += tally.fates.delivered;
    result_.fates.lost += tally.fates.lost;
    result_.fates.in_flight += tally.fates.in_flight;
  }
  void set_error(double error) { result_.last.error = error; }
  // Offers the last iteration to the trace as the run's test of this number. Returns its row there,
  // if it gets one.
  Progress* trace(std::int64_t test) {
    return (test & (trace_step_ - 1)) == 0 ? add_row(test) : nullptr;
  }
  // The row of a run's last iteration, which always has one.
  Progress& last_row();
  // The same iteration by node: from a tally of `new_tally`, or when it is all one node's.
  void add_nodes(const Tally& tally);
  void add_node(NodeId node, const Traffic& traffic, const Work& work) {
    if (recording_.nodes) result_.nodes[node] += traffic;
    if (recording_.node_work) result_.node_work[node] += work;
    if (lists_more()) list_broadcasts(node, traffic.broadcasts);
  }
  void keep_estimates(States states);

  // After `last_row`, and without a status.
  RunResult take_result();

 private:
  bool lists_more() const { return std::ssize(result_.transmissions) < recording_.transmissions; }
  void list_broadcasts(NodeId node, std::int64_t count);
  Progress* add_row(std::int64_t test);

  const Recording& recording_;
  const Topology& topology_;
  NodeId nodes_;
  int dimension_;
  std::span<const double> origin_;
  std::int64_t trace_step_ = 1;
  std::vector<Progress> early_;  // rows of the trace that lie before its first step
  CommonTraffic common_;         // not yet among the nodes of the result
  std::optional<EnergyLedger> ledger_;
  RunResult result_;
};

}  // namespace consensim
