// Takes Readings of the nodes' estimates.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/measure/meter.hpp>
#include <consensim/sim/nodes/states.hpp>

namespace consensim {

class Gauge {
 public:
  explicit Gauge(const Setup& setup);

  Reading read(States states);
  // Over the nodes that are marked, or all if there are no marks.
  Reading read(States states, std::span<const std::uint8_t> marks) {
    return read(select(states, marks));
  }

 private:
  friend class RunningGauge;

  double distance(const double* estimate, ConstVector from) const {
    return total_(from, {estimate, 0}, 1);
  }
  // Their estimates, side by side. Sets `nodes_` to their number.
  States select(States states, std::span<const std::uint8_t> marks);
  void add_up(States states);
  Vector sum() { return sums_[0]; }
  Vector find_mean() { return sums_[1] = sums_[0] / nodes_; }

  Meter meter_;
  NodeId all_nodes_;
  NodeId nodes_;
  int dimension_;
  bool finds_worst_;
  bool finds_spread_;
  bool finds_mean_;
  double (*total_)(ConstVector, States, NodeId);
  void (*add_up_)(States, NodeId, Vector);
  Rows sums_;  // of the estimates, then their mean; empty unless that is needed
  Rows selected_;
};

// The same reading when one node changes at a time, in O(1) vectors on average.
class RunningGauge {
 public:
  RunningGauge(const Setup& setup, States states);

  Reading read() {
    Reading reading{&gauge_.meter_, gauge_.nodes_, total_, distances_[worst_]};
    if (gauge_.finds_mean_) add_mean(reading);
    return reading;
  }
  void before_change(NodeId node) {
    if (gauge_.finds_mean_) count_in_mean(node, -1);
  }
  void after_change(NodeId node);
  // Starts afresh on the nodes that are marked, or on all. Only those may then change.
  void watch(std::span<const std::uint8_t> marks);
  void prefetch(NodeId node) const { __builtin_prefetch(&distances_[node]); }

 private:
  void add_mean(Reading& reading);
  void count_in_mean(NodeId node, double sign);
  void move_anchor(States watched);
  void refresh();

  Gauge gauge_;
  States states_;
  std::vector<std::uint8_t> marks_;
  std::vector<double> distances_;  // 0 where not watched
  double total_ = 0;
  double peak_ = 0;  // of `total_` since the last refresh
  NodeId changes_ = 0;
  NodeId worst_ = 0;
  // The spread is kept about a recent mean, so that little cancels when it is moved to the present
  // one.
  Rows anchor_;
  double anchored_spread_ = 0;
};

}  // namespace consensim
