#include <algorithm>
#include <span>
#include <stdexcept>

#include <fmt/format.h>

#include <consensim/sim/measure/meter.hpp>

namespace consensim {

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
      knows_optimum_(setup.measures(&MetricInfo::needs_optimum)),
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
  // Each may need all the data, so only some nodes are scored, evenly spaced.
  constexpr NodeId most_scored = 100;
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

}  // namespace consensim
