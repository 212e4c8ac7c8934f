#include <algorithm>
#include <span>

#include <fmt/format.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/study/tune/audition.hpp>

namespace consensim {
namespace {

// The rows after this share of the iterations, and at least the last.
std::span<const Progress> rows_after(const std::vector<Progress>& curve, double share) {
  const double first = share * static_cast<double>(curve.back().iterations);
  return {std::ranges::partition_point(
              curve.begin(), curve.end() - 1,
              [&](const Progress& row) { return static_cast<double>(row.iterations) < first; }),
          curve.end()};
}

double log_error(double error) { return math::log(std::clamp(error, 1e-300, 1e300)); }

}  // namespace

double spent_of(const CostColumn& cost, const Progress& progress) {
  // Iterations only break ties, and a real cost may be a billionth of its unit.
  return cost.of(progress) +
         (cost.real != nullptr ? 1e-16 : 1e-7) * static_cast<double>(progress.iterations);
}

double Audition::late_error() const {
  const std::span<const Progress> rows = rows_after(curve, 0.875);
  double total = 0;
  for (const Progress& row : rows) total += row.error;
  return total / static_cast<double>(rows.size());
}

const Progress* Audition::first_dip(double rise, std::int64_t first) const {
  const Progress* low = nullptr;
  for (const Progress& row : curve) {
    if (row.iterations < first) continue;
    if (low == nullptr || row.error < low->error) low = &row;
    if (row.error > rise * low->error) return low;
  }
  return nullptr;
}

// Fits a straight line to the logarithm of the error.
double Audition::projected(const CostColumn& cost, double target) const {
  const double end = spent_of(cost, last());
  if (reached()) return end;
  const std::span<const Progress> rows = rows_after(curve, 0.5);
  const auto count = static_cast<double>(rows.size());
  double mean_x = 0, mean_y = 0, xx = 0, xy = 0;
  for (const Progress& row : rows) {
    mean_x += spent_of(cost, row) / count;
    mean_y += log_error(row.error) / count;
  }
  for (const Progress& row : rows) {
    const double x = spent_of(cost, row) - mean_x;
    xx += x * x;
    xy += x * (log_error(row.error) - mean_y);
  }
  if (!(xy < 0 && target > 0)) return types::unbounded;
  return std::max(end, mean_x + (log_error(target) - mean_y) * xx / xy);
}

double Audition::prorated(const CostColumn& cost, double target) const {
  const double end = spent_of(cost, last());
  if (reached()) return end;
  const double lowest = std::ranges::min_element(curve, {}, &Progress::error)->error;
  const double gained = log_error(first_error) - log_error(lowest);
  if (!(gained > 0 && target > 0)) return types::unbounded;
  return end * std::max((log_error(first_error) - log_error(target)) / gained, 1.0);
}

Auditions::Auditions(const Experiment& experiment, Network network, const RunOptions& options,
                     std::function<void()> on_run)
    : experiment_(experiment),
      network_(std::move(network)),
      options_{.stop = options.stop,
               .record = {.points = 2},
               .trial = options.trial,
               .interrupt = options.interrupt},
      on_run_(std::move(on_run)) {}

double Auditions::effort_of(const Progress& progress) const {
  const Topology& topology = experiment_.topology;
  const double dimension = experiment_.problem.dimension();
  const double updates = static_cast<double>(progress.iterations) *
                         (experiment_.method.shape == Shape::token ? 1 : topology.nodes());
  const double routing = takes_fast_route(experiment_.method, network_, options_) ? 1 : 30;
  const double setting_up = 2e4 + 200.0 * topology.nodes() + 20.0 * topology.links();
  return setting_up + updates * (20 + 2 * dimension) +
         static_cast<double>(progress.traffic.messages) * (routing + dimension / 4) +
         static_cast<double>(progress.work.flops) / 3;
}

const Audition& Auditions::run(const Value& settings, int repetition, std::int64_t horizon,
                               const Enough& enough) {
  const auto [entry, is_new] = runs_.try_emplace({to_json(settings), repetition});
  Audition& run = entry->second;
  const auto may_end = [&] { return run.last().iterations >= horizon || (enough && enough(run)); };
  if (!is_new && (!run.cut || may_end())) return run;

  on_run_();
  run = {.status = Status::iteration_limit};
  const auto add = [&](const Progress& now) {
    if (run.curve.empty() || run.last().iterations < now.iterations) run.curve.push_back(now);
    run.effort = effort_of(now);
  };
  Activity activity("Trying a candidate for " + experiment_.method.declaration.name);
  RunOptions options = options_;
  options.repetition = repetition;
  options.watch = [&](const Progress& now) -> std::int64_t {
    add(now);
    if (activity.is_long()) {
      activity.report(fmt::format("iteration {}, error {:.2g}", now.iterations, now.error));
    }
    run.cut = may_end();
    return run.cut ? 0 : std::min(horizon, now.iterations + 1 + now.iterations / 32);
  };
  const Settings given(settings);
  const RunResult result = simulate(
      {experiment_.method, given, experiment_.topology, experiment_.problem}, network_, options);
  add(result.last);
  run.status = result.status;
  run.first_error = result.trace.empty() ? 0 : result.trace.front().error;
  effort_ += run.effort;
  return run;
}

}  // namespace consensim
