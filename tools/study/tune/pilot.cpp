#include <algorithm>
#include <span>

#include <fmt/format.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/tune/pilot.hpp>

namespace consensim {
namespace {

// A run is looked at whenever it has grown by this part, so a cut comes at most 3% late.
constexpr std::int64_t looks_per_length = 32;
// Either end of a run: several rows, over which the trend has not yet moved far.
constexpr double end_share = 1.0 / 8;
// An update or a message takes about this many operations besides those on its vector.
constexpr double bookkeeping = 50;
// What an iteration adds to a cost to break ties: far less than one count, or than a nanojoule.
constexpr double tie_in_counts = 1e-7;
constexpr double tie_in_reals = 1e-16;
constexpr double solver_noise = 1e-6;  // solving the same subproblem again moves the error by less
constexpr double largest_error = 1e300;  // so that logarithms are finite

// The rows in this last share of the iterations, and at least the very last.
std::span<const Progress> last_rows(const std::vector<Progress>& curve, double share) {
  const double first = (1 - share) * static_cast<double>(curve.back().iterations);
  return {std::ranges::partition_point(
              curve.begin(), curve.end() - 1,
              [&](const Progress& row) { return static_cast<double>(row.iterations) < first; }),
          curve.end()};
}

double log_error(double error) {
  return math::log(std::clamp(error, 1 / largest_error, largest_error));
}

double effort_of(const Experiment& experiment, const Progress& progress) {
  const NodeId updates = experiment.method.shape == Shape::token ? 1 : experiment.topology.nodes();
  return static_cast<double>(progress.iterations * updates + progress.traffic.messages) *
             (bookkeeping + experiment.problem.dimension()) +
         static_cast<double>(progress.work.flops);
}

}  // namespace

double spent_of(const CostColumn& cost, const Progress& progress) {
  return cost.of(progress) + (cost.real != nullptr ? tie_in_reals : tie_in_counts) *
                                 static_cast<double>(progress.iterations);
}

std::int64_t Pilot::add(const Progress& now) {
  if (curve.empty() || last().iterations < now.iterations) curve.push_back(now);
  return now.iterations + 1 + now.iterations / looks_per_length;
}

double Pilot::late_error() const {
  const std::span<const Progress> rows = last_rows(curve, end_share);
  double total = 0;
  for (const Progress& row : rows) total += row.error;
  return total / static_cast<double>(rows.size());
}

std::int64_t Pilot::opening_silence() const {
  const auto word =
      std::ranges::find_if(curve, [](const Progress& row) { return row.traffic.broadcasts > 0; });
  return word == curve.begin() ? 0 : std::prev(word)->iterations;
}

bool Pilot::opens_idle() const {
  const auto first = std::ranges::find(curve, 1, &Progress::iterations);
  return curve.end() - first > 1 && first->traffic.broadcasts == 0 &&
         std::abs(first[1].error - first->error) <= solver_noise * first->error;
}

bool Pilot::rebounds() const {
  return !broke() &&
         !std::ranges::is_sorted(last_rows(curve, 1 - end_share), std::greater(), &Progress::error);
}

// Fits a straight line to the logarithm of the error.
double Pilot::projected(const CostColumn& cost, double target) const {
  const double end = spent_of(cost, last());
  if (reached()) return end;
  const std::span<const Progress> rows = last_rows(curve, 0.5);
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

double Pilot::prorated(const CostColumn& cost, double target) const {
  const double end = spent_of(cost, last());
  if (reached()) return end;
  const double lowest = std::ranges::min_element(curve, {}, &Progress::error)->error;
  const double gained = log_error(first_error) - log_error(lowest);
  if (!(gained > 0 && target > 0)) return types::unbounded;
  return end * std::max((log_error(first_error) - log_error(target)) / gained, 1.0);
}

Testbed::Testbed(const Experiment& experiment, Network network, RunOptions options,
                 Fidelity fidelity, PilotHook hook)
    : experiment_(experiment),
      network_(std::move(network)),
      options_(std::move(options)),
      fidelity_(fidelity),
      hook_(std::move(hook)) {
  options_.record = {.points = 2};
  options_.engine = Engine::automatic;
  options_.goes_on_to_limits = false;
  if (target() == 0) options_.stop.error = rounding_floor(options_.stop.metric);
}

const Pilot& Testbed::run(const Value& settings, int draw, std::int64_t horizon,
                          const Enough& enough) {
  const Enough ends = [&](const Pilot& pilot) {
    return pilot.last().iterations >= horizon || (enough && enough(pilot));
  };
  Pilot& pilot = pilots_[{to_json(settings), draw}];
  if (!pilot.curve.empty() && (!pilot.cut || ends(pilot))) return pilot;
  const auto make = [&] { return simulate_until(settings, draw, horizon, ends); };
  pilot = hook_ ? hook_(settings, fidelity_, make) : make();
  effort_ += pilot.effort;
  return pilot;
}

Pilot Testbed::simulate_until(const Value& settings, int draw, std::int64_t horizon,
                              const Enough& ends) const {
  Pilot pilot;
  Activity activity("Trying a candidate for " + experiment_.method.declaration.name);
  RunOptions options = options_;
  options.repetition = draw;
  options.watch = [&](const Progress& now) -> std::int64_t {
    const std::int64_t next = pilot.add(now);
    pilot.effort = effort_of(experiment_, now);
    if (activity.is_long()) {
      activity.report(fmt::format("iteration {}, error {:.2g}", now.iterations, now.error));
    }
    pilot.cut = ends(pilot);
    return pilot.cut ? 0 : std::min(horizon, next);
  };
  const Settings given(settings);
  const RunResult result = simulate(
      {experiment_.method, given, experiment_.topology, experiment_.problem}, network_, options);
  pilot.add(result.last);
  pilot.effort = effort_of(experiment_, result.last);
  pilot.status = result.status;
  pilot.first_error = result.trace.empty() ? 0 : result.trace.front().error;
  return pilot;
}

}  // namespace consensim
