#include <algorithm>
#include <numeric>
#include <span>

#include <consensim/sim/measure/gauge.hpp>
#include <consensim/sim/method/stage.hpp>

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

struct SumOfEstimates {
  template <int Blocks>
  [[gnu::always_inline]] static void run(States states, NodeId nodes, Vector out) {
    const int blocks = detail::blocks_or<Blocks>(out.size());
    Vector sum(out.data(), out.size(), blocks);
    sum.set_zero();
    for (NodeId node = 0; node < nodes; ++node)
      sum += ConstVector(states[node], out.size(), blocks);
  }
};

}  // namespace

Gauge::Gauge(const Setup& setup)
    : meter_(setup),
      all_nodes_(setup.topology.nodes()),
      nodes_(all_nodes_),
      dimension_(setup.problem.dimension()),
      finds_worst_(setup.measures(Metric::max)),
      finds_spread_(setup.measures(Metric::consensus)),
      finds_mean_(finds_spread_ || setup.measures(&MetricInfo::is_of_mean) ||
                  setup.measures(&MetricInfo::is_of_nodes)),
      total_(detail::version_for<TotalDistance>(dimension_)),
      add_up_(detail::version_for<SumOfEstimates>(dimension_)),
      sums_(finds_mean_ ? 2 : 0, dimension_) {}

Reading Gauge::read(States states) {
  Reading reading{&meter_, nodes_, total_(meter_.reference(), states, nodes_)};
  for (NodeId node = 0; finds_worst_ && node < nodes_; ++node) {
    reading.worst = std::max(reading.worst, distance(states[node], meter_.reference()));
  }
  if (!finds_mean_) return reading;
  add_up(states);
  const Vector mean = find_mean();
  reading.mean = mean.data();
  reading.models = {states, nodes_};
  if (finds_spread_) reading.spread = total_(mean, states, nodes_);
  return reading;
}

States Gauge::select(States states, std::span<const std::uint8_t> marks) {
  nodes_ = all_nodes_;
  if (marks.empty()) return states;
  if (selected_.count() == 0) selected_ = Rows(all_nodes_, dimension_);
  nodes_ = 0;
  for (NodeId node = 0; node < all_nodes_; ++node) {
    if (marks[node] != 0) std::copy_n(states[node], selected_.stride(), selected_.data(nodes_++));
  }
  return {selected_.data(), selected_.stride()};
}

void Gauge::add_up(States states) { add_up_(states, nodes_, sum()); }

RunningGauge::RunningGauge(const Setup& setup, States states)
    : gauge_(setup),
      states_(states),
      distances_(gauge_.nodes_),
      anchor_(gauge_.finds_spread_ ? 1 : 0, gauge_.dimension_) {
  watch({});
}

void RunningGauge::watch(std::span<const std::uint8_t> marks) {
  marks_.assign(marks.begin(), marks.end());
  for (NodeId node = 0; node < gauge_.all_nodes_; ++node) {
    const bool watched = marks.empty() || marks[node] != 0;
    distances_[node] = watched ? gauge_.distance(states_[node], gauge_.meter_.reference()) : 0;
  }
  refresh();
}

void RunningGauge::add_mean(Reading& reading) {
  const Vector mean = gauge_.find_mean();
  reading.mean = mean.data();
  reading.models = {states_, gauge_.all_nodes_, marks_.empty() ? nullptr : marks_.data()};
  if (!gauge_.finds_spread_) return;
  reading.spread =
      std::max(anchored_spread_ - gauge_.nodes_ * squared_norm(mean - anchor_[0]), 0.0);
}

void RunningGauge::count_in_mean(NodeId node, double sign) {
  gauge_.sum() += sign * ConstVector(states_[node], gauge_.dimension_);
  if (gauge_.finds_spread_) anchored_spread_ += sign * gauge_.distance(states_[node], anchor_[0]);
}

void RunningGauge::after_change(NodeId node) {
  const double before = distances_[node];
  const double now = distances_[node] = gauge_.distance(states_[node], gauge_.meter_.reference());
  total_ += now - before;
  peak_ = std::max(peak_, total_);
  if (gauge_.finds_mean_) count_in_mean(node, 1);
  if (gauge_.finds_spread_ && changes_ % gauge_.nodes_ == 0)
    move_anchor(gauge_.select(states_, marks_));
  const bool worst_improved = gauge_.finds_worst_ && node == worst_ && now < before;
  if (gauge_.finds_worst_ && now > distances_[worst_]) worst_ = node;
  // A running total keeps the rounding errors of its largest value, so it is added up afresh once
  // it has fallen far, and in any case every few sweeps.
  constexpr NodeId sweeps = 8;
  if (++changes_ == sweeps * gauge_.nodes_ || total_ < peak_ / 16 || worst_improved) refresh();
}

void RunningGauge::move_anchor(States watched) {
  anchored_spread_ = gauge_.total_(anchor_[0] = gauge_.find_mean(), watched, gauge_.nodes_);
}

void RunningGauge::refresh() {
  peak_ = total_ = std::accumulate(distances_.begin(), distances_.end(), 0.0);
  changes_ = 0;
  const States watched = gauge_.select(states_, marks_);
  if (gauge_.finds_mean_) gauge_.add_up(watched);
  if (gauge_.finds_spread_) move_anchor(watched);
  if (gauge_.finds_worst_) {
    worst_ = static_cast<NodeId>(std::ranges::max_element(distances_) - distances_.begin());
  }
}

}  // namespace consensim
