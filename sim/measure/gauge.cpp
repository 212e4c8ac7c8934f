#include <algorithm>
#include <numeric>

#include <consensim/sim/detail/stage.hpp>
#include <consensim/sim/measure/gauge.hpp>

namespace consensim {
namespace {

struct TotalDistance {
  template <int Blocks>
  [[gnu::always_inline]] static double run(ConstVector optimum, States states, NodeId nodes) {
    const int blocks = detail::blocks_or<Blocks>(optimum.size());
    Block total{};
    for (NodeId node = 0; node < nodes; ++node) {
      const auto miss = ConstVector(states[node], optimum.size(), blocks) - optimum;
      // A sum for each node keeps the chain of additions through `total` short.
      Block own{miss.block(0).lanes * miss.block(0).lanes};
#pragma GCC unroll 4
      for (int b = 1; b < blocks; ++b) own.lanes += miss.block(b).lanes * miss.block(b).lanes;
      total.lanes += own.lanes;
    }
    return total.sum();
  }
};

}  // namespace

Gauge::Gauge(const Setup& setup)
    : problem_(setup.problem),
      metric_(setup.options.stop.metric),
      nodes_(setup.topology.nodes()),
      optimum_(problem_.optimum()),
      scale_(nodes_ * squared_norm(optimum_)),
      total_(detail::version_for<TotalDistance>(optimum_.size())),
      sum_(2, optimum_.size()) {
  if (scale_ == 0) scale_ = 1;
}

Reading Gauge::read(States states) {
  double worst = 0;
  if (metric_ == Metric::max) {
    for (NodeId node = 0; node < nodes_; ++node) worst = std::max(worst, distance(states[node]));
  }
  if (metric_ == Metric::objective_gap) add_up(states);
  return reading(total_(optimum_, states, nodes_), worst);
}

void Gauge::add_up(States states) {
  sum_[0].set_zero();
  for (NodeId node = 0; node < nodes_; ++node) {
    sum_[0] += ConstVector(states[node], optimum_.size());
  }
}

Reading Gauge::reading(double total, double worst) {
  if (!std::isfinite(total)) return {types::unbounded, types::unbounded};
  switch (metric_) {
    case Metric::relative_squared:
      return {total / scale_, total};
    case Metric::relative:
      return {std::sqrt(total / scale_), total};
    case Metric::rms:
      return {std::sqrt(total / nodes_), total};
    case Metric::max:
      return {std::sqrt(worst), total};
    case Metric::objective_gap:
      break;
  }
  return {problem_.objective_gap(sum_[1] = sum_[0] / nodes_), total};
}

RunningGauge::RunningGauge(const Setup& setup, States states)
    : gauge_(setup), states_(states), distances_(gauge_.nodes_) {
  for (NodeId node = 0; node < gauge_.nodes_; ++node) {
    distances_[node] = gauge_.distance(states[node]);
  }
  refresh();
}

void RunningGauge::before_change(NodeId node) {
  if (gauge_.metric_ != Metric::objective_gap) return;
  gauge_.sum_[0] -= ConstVector(states_[node], gauge_.optimum_.size());
}

void RunningGauge::after_change(NodeId node) {
  const double before = distances_[node];
  const double now = distances_[node] = gauge_.distance(states_[node]);
  total_ += now - before;
  peak_ = std::max(peak_, total_);
  if (gauge_.metric_ == Metric::objective_gap) {
    gauge_.sum_[0] += ConstVector(states_[node], gauge_.optimum_.size());
  }
  const bool tracks_worst = gauge_.metric_ == Metric::max;
  const bool worst_improved = tracks_worst && node == worst_ && now < before;
  if (tracks_worst && now > distances_[worst_]) worst_ = node;
  // A running total keeps the rounding errors of its largest value, so it is added up afresh once
  // it has fallen far, and in any case every few sweeps.
  constexpr NodeId sweeps = 8;
  if (++changes_ == sweeps * gauge_.nodes_ || total_ < peak_ / 16 || worst_improved) refresh();
}

void RunningGauge::refresh() {
  peak_ = total_ = std::accumulate(distances_.begin(), distances_.end(), 0.0);
  changes_ = 0;
  if (gauge_.metric_ == Metric::objective_gap) gauge_.add_up(states_);
  if (gauge_.metric_ == Metric::max) {
    worst_ = static_cast<NodeId>(std::ranges::max_element(distances_) - distances_.begin());
  }
}

}  // namespace consensim
