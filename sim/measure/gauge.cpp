#include <algorithm>
#include <numeric>
#include <span>
#include <stdexcept>

#include <fmt/format.h>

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

bool any_metric(const Setup& setup, bool (*has)(const MetricInfo&)) {
  return std::ranges::any_of(metrics_of(setup.options.stop, setup.options.record),
                             [&](Metric metric) { return has(info_of(metric)); });
}

}  // namespace

std::string objection(Metric metric, const Problem& problem) {
  if (info_of(metric).needs_optimum && !problem.solvable()) {
    return "needs the optimum, which a custom cost does not have";
  }
  if (metric == Metric::gradient_norm && !problem.smooth()) {
    return "needs smooth costs, with no l1, box or distance term";
  }
  if (!info_of(metric).is_of_test_rows() || problem.has_test_error()) return "";
  return problem.solvable()
             ? "needs test rows from a file, under problem.data.test"
             : "needs test rows under problem.data.test, and a cost that can `predict`";
}

Meter::Meter(const Setup& setup)
    : problem_(setup.problem),
      knows_optimum_(any_metric(setup, [](const MetricInfo& info) { return info.needs_optimum; })),
      zero_(knows_optimum_ ? 0 : 1, problem_.dimension()),
      reference_(knows_optimum_ ? problem_.optimum() : zero_[0]),
      optimum_size_(squared_norm(reference_)) {
  for (const Metric metric : metrics_of(setup.options.stop, setup.options.record)) {
    const std::string why = objection(metric, problem_);
    if (!why.empty()) throw std::runtime_error(fmt::format("{} {}", info_of(metric).name, why));
    if (info_of(metric).is_of_mean && vectors_.count() == 0)
      vectors_ = Rows(3, problem_.dimension());
    if (info_of(metric).is_of_nodes() && !node_scores_) node_scores_.emplace(problem_);
    if (metric != Metric::gradient_norm) continue;
    costs_ = problem_.costs();
    first_gradient_ = squared_gradient(vectors_[0]);
  }
}

double Meter::other_value(Metric metric, const Reading& reading) {
  if (!std::isfinite(reading.squared_distance)) return types::unbounded;
  if (metric == Metric::relative) return std::sqrt(reading.squared_distance / scale(reading));
  if (metric == Metric::rms) return std::sqrt(reading.squared_distance / reading.nodes);
  if (metric == Metric::max) return std::sqrt(reading.worst);
  if (metric == Metric::consensus) return reading.spread / reading.nodes;
  if (node_scores_ && info_of(metric).is_of_nodes()) {
    const NodeScores::Errors errors = node_scores_->of(reading.models);
    return metric == Metric::node_test_error ? errors.mean : errors.worst;
  }
  const std::span<const double> mean(reading.mean, vectors_.stride());
  if (!std::equal(mean.begin(), mean.end(), vectors_.data())) {
    std::ranges::copy(mean, vectors_.data());
    known_ = {};
    known_at_nodes_.reset();
  }
  std::optional<double>& known = known_[static_cast<std::size_t>(metric)];
  if (!known) known = value_at(metric, vectors_[0]);
  return std::isnan(*known) ? types::unbounded : *known;
}

double Meter::value_at_nodes(Metric metric, const Reading& reading) {
  other_value(metric, reading);  // forgets what was known of another iteration
  if (known_at_nodes_) return *known_at_nodes_;
  const Models& models = reading.models;
  const NodeId spacing = 1 + (reading.nodes - 1) / most_scored;
  double sum = 0, count = 0;
  for (NodeId row = 0, seen = 0; row < models.rows; ++row) {
    if (!models.counts(row) || seen++ % spacing != 0) continue;
    sum += value_at(metric, {models.states[row], problem_.dimension()});
    ++count;
  }
  return known_at_nodes_.emplace(std::isnan(sum) ? types::unbounded : sum / count);
}

double Meter::value_at(Metric metric, ConstVector x) {
  if (metric == Metric::objective_gap) return problem_.objective_gap(x);
  if (metric == Metric::objective) return problem_.objective(x);
  if (metric == Metric::test_error) return problem_.test_error(x);
  return squared_gradient(x) / (first_gradient_ > 0 ? first_gradient_ : 1);
}

double Meter::squared_gradient(ConstVector x) {
  Vector sum = vectors_[1];
  sum.set_zero();
  for (NodeId node = 0; node < problem_.nodes(); ++node) {
    costs_->gradient(node, x.data(), vectors_.data(2));
    sum += vectors_[2];
  }
  return squared_norm(sum);
}

Gauge::Gauge(const Setup& setup)
    : meter_(setup),
      all_nodes_(setup.topology.nodes()),
      nodes_(all_nodes_),
      dimension_(setup.problem.dimension()),
      finds_worst_(
          any_metric(setup, [](const MetricInfo& info) { return info.metric == Metric::max; })),
      finds_spread_(any_metric(
          setup, [](const MetricInfo& info) { return info.metric == Metric::consensus; })),
      finds_mean_(finds_spread_ || any_metric(setup,
                                              [](const MetricInfo& info) {
                                                return info.is_of_mean || info.is_of_nodes();
                                              })),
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
