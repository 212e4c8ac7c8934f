// Measures how far the nodes' estimates are from the optimum.
#pragma once

#include <vector>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/sim/measure/states.hpp>
#include <consensim/sim/setup.hpp>

namespace consensim {

struct Reading {
  double error = 0;             // in the run's metric
  double squared_distance = 0;  // summed over nodes; shows divergence whatever the metric
};

class Gauge {
 public:
  explicit Gauge(const Setup& setup);

  Reading read(States states);

 private:
  friend class RunningGauge;

  double distance(const double* estimate) const { return total_(optimum_, {estimate, 0}, 1); }
  void add_up(States states);
  // From the sum and the largest of the nodes' squared distances, and `sum_`.
  Reading reading(double total, double worst);

  const Problem& problem_;
  Metric metric_;
  NodeId nodes_;
  ConstVector optimum_;
  double scale_;  // the squared norm of the stacked optimum, or 1 when that is 0
  double (*total_)(ConstVector, States, NodeId);
  Rows sum_;  // of the estimates, then room for their mean
};

// The same reading when one node changes at a time, in O(1) on average.
class RunningGauge {
 public:
  RunningGauge(const Setup& setup, States states);

  Reading read() { return gauge_.reading(total_, distances_[worst_]); }
  void before_change(NodeId node);
  void after_change(NodeId node);
  void prefetch(NodeId node) const { __builtin_prefetch(&distances_[node]); }

 private:
  void refresh();

  Gauge gauge_;
  States states_;
  std::vector<double> distances_;
  double total_ = 0;
  double peak_ = 0;  // of `total_` since the last refresh
  NodeId changes_ = 0;
  NodeId worst_ = 0;
};

}  // namespace consensim
