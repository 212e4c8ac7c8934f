#include <algorithm>

#include <consensim/sim/measure/monitor.hpp>

namespace consensim {

Monitor::Monitor(const Setup& setup, const Network& network, States start, const Reading& reading)
    : interrupt_(setup.options.interrupt),
      metric_(setup.options.stop.metric),
      target_(setup.options.stop.error),
      scores_nodes_(setup.options.record.scores_nodes && info_of(metric_).is_of_mean),
      every_(setup.options.stop.every),
      recorded_(setup.options.record.metrics),
      defers_(every_ > 1 || !recorded_.empty()),
      kept_mean_(defers_ && reading.mean != nullptr ? padded(setup.problem.dimension()) : 0),
      recorder_(setup, network),
      stopper_(setup, reading.meter->knows_optimum()),
      scoring_{.classes = setup.problem.classes(), .hold = stopper_.hold()} {
  if (defers_ && setup.measures(&MetricInfo::is_of_nodes)) {
    kept_models_ = Rows(setup.problem.nodes(), setup.problem.dimension());
  }
  record(0, 0, Tally{}, start, reading);
  if (WrongAgreement::is_possible(setup, network)) wrong_agreement_.emplace(setup, start);
}

bool Monitor::record(std::int64_t iteration, Time time, const Tally& tally, States states,
                     const Reading& reading, std::int64_t period) {
  if (!admit(iteration, time, tally, reading, period)) return false;
  recorder_.add_nodes(tally);
  recorder_.keep_estimates(states);
  if (wrong_agreement_ && wrong_agreement_->is_shown(recorder_.last(), states)) {
    stopper_.end_agreed(iteration);
  }
  return true;
}

bool Monitor::in_budget(std::int64_t iteration, Time time, const Tally& tally) {
  return stopper_.in_budget(
      recorder_.next(iteration, time, tally, stopper_.budgets_follow_clock()));
}

void Monitor::keep(const Reading& reading, std::optional<NodeId> only) {
  std::copy_n(reading.mean, kept_mean_.size(), kept_mean_.begin());
  kept_ = reading;
  kept_.mean = kept_mean_.data();
  if (kept_models_.count() == 0) return;
  const Models& models = reading.models;
  const auto copy = [&](NodeId from, NodeId to) {
    std::copy_n(models.states[from], kept_models_.stride(), kept_models_.data(to));
  };
  kept_.models = {{kept_models_.data(), kept_models_.stride()}, reading.nodes};
  if (only && models.marks == nullptr) return copy(*only, *only);
  for (NodeId row = 0, kept = 0; row < models.rows; ++row) {
    if (models.counts(row)) copy(row, kept++);
  }
}

void Monitor::note_met(std::int64_t iteration) {
  if (target_ > 0 && iteration > 0 && !scoring_.first_met) scoring_.first_met = iteration;
}

void Monitor::score_nodes(const Reading& reading) {
  if (!scores_nodes_ || stopper_.status() != Status::converged) return;
  const double error = reading.meter->value_at_nodes(metric_, reading);
  scoring_.error_at_nodes = error;
  scoring_.nodes_fall_short = error > target_ * (1 + info_of(metric_).slack);
}

void Monitor::add_metrics(Progress& row, const Reading& reading) const {
  row.metrics.clear();
  for (const Metric metric : recorded_)
    row.metrics.push_back(reading.meter->value(metric, reading));
}

RunResult Monitor::take_result() {
  if (defers_) recorder_.set_error(kept_.meter->value(metric_, kept_));
  add_metrics(recorder_.last_row(), kept_);
  RunResult result = recorder_.take_result();
  result.scoring = scoring_;
  result.status = stopper_.status();
  result.reason = stopper_.reason(result.last.error);
  return result;
}

}  // namespace consensim
