#include <algorithm>

#include <consensim/sim/measure/monitor.hpp>

namespace consensim {

Monitor::Monitor(const Setup& setup, const Network& network, States start, const Reading& reading)
    : interrupt_(setup.options.interrupt),
      metric_(setup.options.stop.metric),
      every_(setup.options.stop.every),
      recorded_(setup.options.record.metrics),
      defers_(every_ > 1 || !recorded_.empty()),
      kept_mean_(defers_ && reading.mean != nullptr ? padded(setup.problem.dimension()) : 0),
      recorder_(setup, network),
      stopper_(setup, reading.meter->knows_optimum()) {
  record(0, 0, Tally{}, start, reading);
}

bool Monitor::record(std::int64_t iteration, Time time, const Tally& tally, States states,
                     const Reading& reading, std::int64_t period) {
  if (!admit(iteration, time, tally, reading, period)) return false;
  recorder_.add_nodes(tally);
  recorder_.keep_estimates(states);
  return true;
}

bool Monitor::in_budget(std::int64_t iteration, Time time, const Tally& tally) {
  return stopper_.in_budget(
      recorder_.next(iteration, time, tally, stopper_.budgets_follow_clock()));
}

void Monitor::keep(const Reading& reading) {
  std::copy_n(reading.mean, kept_mean_.size(), kept_mean_.begin());
  kept_ = reading;
  kept_.mean = kept_mean_.data();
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
  result.status = stopper_.status();
  result.reason = stopper_.reason(result.last.error);
  return result;
}

}  // namespace consensim
