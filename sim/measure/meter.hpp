// Keeps a run's counts and trace, and decides when it ends.
#pragma once

#include <string>

#include <consensim/sim/measure/gauge.hpp>

namespace consensim {

// What has happened on the network since the last iteration ended.
struct Tally {
  Traffic traffic;
  Fates fates;
  std::vector<Traffic> nodes;  // empty unless the meter wants them

  void add(NodeId node, const Traffic& more) {
    traffic += more;
    if (!nodes.empty()) nodes[node] += more;
  }
  void clear() {
    traffic = {};
    fates = {};
    std::ranges::fill(nodes, Traffic{});
  }
};

class Meter {
 public:
  // Records the start as iteration 0. An opening exchange may record that iteration again.
  Meter(const Setup& setup, States start, Reading reading);

  bool ended() const { return ended_; }
  std::int64_t iteration_limit() const { return iteration_limit_; }
  // An empty tally, with counts by node if they are to be recorded.
  Tally new_tally() const;

  // Whether an iteration that ends at `time` counts. If it does not, the run has ended.
  bool in_time(Time time) {
    if (time <= stop_.time && time != never) return true;
    end_out_of_time(time);
    return false;
  }

  // Records an iteration in which any node may have changed, if it is in time. `period` is that of
  // a Recurrence.
  void record(std::int64_t iteration, Time time, const Tally& tally, States states, Reading reading,
              std::int64_t period = 0);
  // Records an iteration of one node, which must be in time. The estimates are left to
  // keep_estimates, since copying them would cost O(nodes).
  void record_visit(std::int64_t iteration, Time time, const Tally& tally, NodeId node,
                    Reading reading);
  void keep_estimates(States states);

  void end(Status status, std::string reason);
  RunResult take_result();

 private:
  void list_broadcasts(std::int64_t iteration, NodeId node, const Traffic& traffic);
  void advance(std::int64_t iteration, Time time, const Tally& tally, Reading reading,
               std::int64_t period);
  void trace_last();
  void judge(Reading reading, std::int64_t period);
  void end_out_of_time(Time time);

  const StopRule& stop_;
  const Recording& recording_;
  const std::atomic<bool>* interrupt_;
  NodeId nodes_;
  int dimension_;
  std::int64_t iteration_limit_;
  // Squared distances this many times larger than the run's first ones mean divergence.
  static constexpr double runaway = 1e10;
  double usual_distance_ = 0;
  int moves_ = 0;  // readings that have gone into `usual_distance_`
  std::int64_t trace_step_ = 1;
  bool ended_ = false;
  RunResult result_;
};

}  // namespace consensim
