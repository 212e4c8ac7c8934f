// Measures the nodes' estimates, in two steps. A Reading is one quick pass over them, and is taken
// in every iteration. A metric of their mean may read all the data, and is worked out from a
// Reading only when it is wanted.
#pragma once

#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/sim/measure/node_scores.hpp>
#include <consensim/sim/model/setup.hpp>
#include <consensim/sim/nodes/states.hpp>

namespace consensim {

// Why the metric cannot be measured, as in "needs smooth costs". Empty when it can.
std::string objection(Metric metric, const Problem& problem);

class Meter;

// Distances are from the optimum if a metric needs that, and otherwise from the start. Of the rest,
// only what the run's metrics need is filled in.
struct Reading {
  Meter* meter = nullptr;
  NodeId nodes = 0;              // that were read
  double squared_distance = 0;   // summed over them; shows divergence whatever the metric
  double worst = 0;              // the largest term of that sum
  double spread = 0;             // the same sum, from the mean
  const double* mean = nullptr;  // lasts until the next reading
  Models models;                 // given with the mean; they last until a node changes
};

// Turns readings into metrics.
class Meter {
 public:
  explicit Meter(const Setup& setup);

  bool knows_optimum() const { return knows_optimum_; }
  ConstVector reference() const { return reference_; }

  double value(Metric metric, const Reading& reading) {
    if (metric != Metric::relative_squared || !std::isfinite(reading.squared_distance)) {
      return other_value(metric, reading);
    }
    return reading.squared_distance / scale(reading);
  }
  // A metric of the mean, taken at the nodes' own models instead and averaged. Each may need all
  // the data, so no more than `most_scored` nodes are, evenly spaced.
  double value_at_nodes(Metric metric, const Reading& reading);
  static constexpr NodeId most_scored = 100;

 private:
  // The squared norm of the stacked optimum, or 1 when that is 0.
  double scale(const Reading& reading) const {
    return optimum_size_ > 0 ? reading.nodes * optimum_size_ : 1;
  }
  double other_value(Metric metric, const Reading& reading);
  double value_at(Metric metric, ConstVector x);
  double squared_gradient(ConstVector x);

  const Problem& problem_;
  bool knows_optimum_;
  Rows zero_;
  ConstVector reference_;
  double optimum_size_;
  // The values at the mean that was last asked about, which networks that share a pass ask for in
  // turn.
  Rows vectors_;  // that mean, then room for gradients
  std::array<std::optional<double>, metric_table.size()> known_;
  std::optional<double> known_at_nodes_;
  std::optional<NodeScores> node_scores_;
  std::unique_ptr<Costs> costs_;
  double first_gradient_ = 0;
};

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
