#include <cmath>

#include <consensim/sim/measure/wrong_agreement.hpp>

namespace consensim {
namespace {

double distance_from(const std::vector<double>& point, const double* other) {
  double sum = 0;
  for (std::size_t j = 0; j < point.size(); ++j)
    sum += (point[j] - other[j]) * (point[j] - other[j]);
  return std::sqrt(sum);
}

// Of any of the method's schedules.
std::int64_t last_jump(const Experiment& experiment) {
  double last = 0;
  for (const Parameter& key : experiment.method.declaration.parameters) {
    if (key.type.last_jump == nullptr) continue;
    last = std::max(last, key.type.last_jump(experiment.settings.value()[key.name]));
  }
  return static_cast<std::int64_t>(last);
}

}  // namespace

WrongAgreement::WrongAgreement(const Setup& setup, States start)
    : nodes_(setup.topology.nodes()),
      dimension_(setup.problem.dimension()),
      target_(setup.options.stop.error),
      // No shorter than by default, so that a lower limit never ends a run sooner than it must.
      horizon_(static_cast<double>(std::max(iteration_limit(setup.experiment, setup.options.stop),
                                            iteration_limit(setup.experiment, {})))),
      next_look_(
          std::max({std::int64_t{64}, setup.options.stop.every, last_jump(setup.experiment) + 1})),
      start_(mean_of(start)),
      earlier_(start_) {}

std::vector<double> WrongAgreement::mean_of(States states) const {
  std::vector<double> mean(dimension_);
  for (NodeId node = 0; node < nodes_; ++node) {
    for (std::size_t j = 0; j < dimension_; ++j) mean[j] += states[node][j] / nodes_;
  }
  return mean;
}

bool WrongAgreement::look(std::int64_t iteration, States states) {
  // So little that even a pace which kept growing would go only a thousandth of the way in time.
  const double share = static_cast<double>(iteration) / horizon_;
  const double little = 1e-3 * share * share;
  std::vector<double> mean = mean_of(states);
  const double near = little * distance_from(mean, start_.data());
  bool shown = most_error_ - least_error_ < little * (least_error_ - target_) &&
               distance_from(mean, earlier_.data()) < near;
  for (NodeId node = 0; shown && node < nodes_; ++node)
    shown = distance_from(mean, states[node]) < near;
  earlier_ = std::move(mean);
  least_error_ = std::numeric_limits<double>::infinity();
  most_error_ = -least_error_;
  next_look_ = 2 * iteration;
  return shown;
}

}  // namespace consensim
