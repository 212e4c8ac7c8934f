// Measures the nodes' estimates, in two steps. A Reading is one quick pass over them, which a Gauge
// takes in every iteration. A metric of their mean may read all the data, so the Meter works it out
// from a Reading only when it is wanted.
#pragma once

#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <string>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/sim/measure/node_scores.hpp>
#include <consensim/sim/model/setup.hpp>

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
  // A metric of the mean, taken at the nodes' own models instead and averaged.
  double value_at_nodes(Metric metric, const Reading& reading);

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

}  // namespace consensim
