// The search has three stages. It scans each coordinate outward from its declared start, on short
// runs. While nothing reaches the target it lengthens the runs. Then it breeds from the best few
// points, which follows the narrow, noisy ridges that thresholds and penalties make together.
#include <algorithm>
#include <compare>

#include <fmt/format.h>

#include <consensim/core/numbers/math.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/study/tune/search_space.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {
namespace {

using Point = TuningSpace::Point;

// Lower is better.
struct Score {
  enum class Outcome { on_target, short_of_target, broken };

  Outcome outcome = Outcome::broken;
  double value = types::unbounded;  // the cost; or else the final error; or else how soon it broke

  auto operator<=>(const Score&) const = default;
};

bool has_reliable_rounds(const Method& method, const Network& network, const StopRule& stop) {
  return takes_fast_route(method, network, {.stop = stop, .trial = Stream()});
}

// Runs candidates, and cuts off those that can no longer win.
class Judge {
 public:
  Judge(const Experiment& experiment, const Network& network, const RunOptions& options,
        const CostColumn& objective)
      : experiment_(experiment),
        network_(network),
        options_{.stop = options.stop,
                 .record = {.points = 2},
                 .trial = options.trial,
                 .interrupt = options.interrupt},
        objective_(objective),
        limit_(iteration_limit(experiment, options.stop)) {
    horizon_ = std::min(limit_, walks() ? std::int64_t{300} * experiment.topology.nodes() : 1000);
    // Where chance steers the iterates, one lucky run would be tuned for.
    repetitions_ = has_reliable_rounds(experiment.method, network, options.stop) ? 1 : 3;
    // Other networks share such a tuning, so a law that throws in one must play no part in it.
    if (tuning_ignores_times(experiment.method, network, options.stop, objective)) {
      network_.delay = network_.latency = network_.compute = Distribution();
      network_.work = {};
    }
  }

  // Whether any candidate has spent anything of the objective.
  bool objective_spent() const { return objective_spent_; }
  bool reached() const { return best_cost_ < types::unbounded; }
  int repetitions() const { return repetitions_; }
  // Node updates so far: a measure of effort that is the same on every machine.
  double effort() const { return effort_; }

  // Returns false when runs are as long as they may be.
  bool lengthen() {
    if (horizon_ == limit_) return false;
    horizon_ = horizon_ > limit_ / 20 ? limit_ : 10 * horizon_;
    return true;
  }

  Score score(const Value& candidate) {
    const Settings settings(candidate);
    const Experiment experiment{experiment_.method, settings, experiment_.topology,
                                experiment_.problem};
    double cost = 0;
    std::int64_t longest = 0;
    for (int done = 0; done < repetitions_; ++done) {
      const RunResult result =
          simulate(experiment, network_, options_for(done + 1, best_cost_ - cost));
      objective_spent_ |= objective_.of(result.last) > 0;
      effort_ +=
          static_cast<double>(result.last.iterations) * (walks() ? 1 : experiment.topology.nodes());
      if (result.status != Status::converged) return score_short(result, cost, done);
      cost += cost_of(result.last);
      longest = std::max(longest, result.last.iterations);
    }
    if (cost < best_cost_) {
      best_cost_ = cost;
      // A candidate that stays silent costs nothing, so cost alone would never cut it off.
      horizon_ = std::min(limit_, 8 * longest + 100);
    }
    return {Score::Outcome::on_target, cost};
  }

  // How many iterations pass before anything is sent.
  std::int64_t opening_silence(const Value& candidate) const {
    const Settings settings(candidate);
    RunOptions options = options_for(1, best_cost_);
    options.record.transmissions = 1;
    const RunResult result =
        simulate({experiment_.method, settings, experiment_.topology, experiment_.problem},
                 network_, options);
    return result.transmissions.empty() ? 0 : result.transmissions.front().iteration - 1;
  }

 private:
  bool walks() const { return experiment_.method.shape == Shape::token; }

  // Ties, as in time on a network that takes none, go to fewer iterations.
  double cost_of(const Progress& progress) const {
    return static_cast<double>(objective_.of(progress)) +
           1e-7 * static_cast<double>(progress.iterations);
  }

  RunOptions options_for(int repetition, double budget) const {
    RunOptions options = options_;
    options.repetition = repetition;
    StopRule& stop = options.stop;
    stop.iterations = horizon_;
    const std::int64_t most = round_to_time(std::max(budget, 0.0));
    if (objective_.name == "iterations") {
      stop.iterations = std::min(horizon_, most);
    } else if (objective_.name == "time") {
      stop.time = std::min(stop.time, most);
    } else {
      options.watch = [this, most](const Progress& now) {
        return objective_.of(now) > most ? 0 : now.iterations + 1;
      };
    }
    return options;
  }

  // `done` earlier repetitions reached the target, for `cost`.
  Score score_short(const RunResult& result, double cost, int done) const {
    if (result.status == Status::failed) return {};
    if (result.status == Status::diverged) {
      return {Score::Outcome::broken, -static_cast<double>(result.last.iterations)};
    }
    const double first = result.trace.front().error;
    const double last = result.last.error;
    if (!reached() || !(last < first) || !(options_.stop.error < last)) {
      return {Score::Outcome::short_of_target, last};
    }
    // What it would have cost at the same rate tells the search how near a miss this was.
    const double share = math::log(first / last) / math::log(first / options_.stop.error);
    const double whole = (cost + cost_of(result.last) / share) * repetitions_ / (done + 1);
    return {Score::Outcome::on_target, whole > best_cost_ ? whole : 1.5 * best_cost_};
  }

  const Experiment& experiment_;
  Network network_;
  RunOptions options_;
  const CostColumn& objective_;
  std::int64_t limit_;
  std::int64_t horizon_ = 0;
  int repetitions_ = 1;
  double best_cost_ = types::unbounded;
  double effort_ = 0;
  bool objective_spent_ = false;
};

class Search {
 public:
  Search(const TuningSpace& space, Judge& judge) : space_(space), judge_(judge) {}

  Point run() {
    const auto size = static_cast<int>(space_.size());
    try_point(Point(size));
    scan_all();
    if (size > 1) scan_all();
    while (!judge_.reached()) {
      breed(5 * size, 10 * size);
      if (judge_.reached() || !judge_.lengthen()) break;
      // Errors after different numbers of iterations do not compare.
      const Point start = best();
      elite_.clear();
      try_point(start);
      scan_all();
    }
    if (judge_.reached()) {
      scan_all();
      breed(15 * size, 80 * size * size / judge_.repetitions());
    } else {
      breed(0, 25 * size);
    }
    return best();
  }

 private:
  // Breeding beyond its minimum stops after this many node updates in all: a few seconds.
  static constexpr double most_effort = 1e8;

  const Point& best() const { return elite_.front().second; }

  // Returns whether the point is the best so far.
  bool try_point(Point point) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] = std::clamp(point[i], -space_.reach(i), space_.reach(i));
    }
    const auto same = [&](const auto& entry) { return entry.second == point; };
    if (std::ranges::any_of(elite_, same)) return false;
    const Score score = judge_.score(space_.settings_at(point));
    const auto place = std::ranges::upper_bound(elite_, score, {}, &Entry::first);
    const bool leads = place == elite_.begin();
    elite_.emplace(place, score, std::move(point));
    if (elite_.size() > 4 + 8 * space_.size()) elite_.pop_back();
    return leads;
  }

  void scan_all() {
    for (std::size_t axis = 0; axis < space_.size(); ++axis) {
      const Point from = best();
      scan(from, axis, -1);
      scan(from, axis, 1);
    }
  }

  // Steps by a factor of e until it stops helping, or to the end while everything breaks.
  void scan(Point point, std::size_t axis, double direction) {
    const int patience = judge_.effort() < most_effort ? 3 : 1;
    for (int misses = 0; misses < patience && direction * point[axis] < space_.reach(axis);) {
      point[axis] += direction;
      const bool better = try_point(point);
      misses = better || elite_.front().first.outcome == Score::Outcome::broken ? 0 : misses + 1;
    }
  }

  // A child is a good point, moved along the line between two others and jittered at some scale.
  void breed(int least, int most) {
    for (int child = 0; child < most && (child < least || judge_.effort() < most_effort); ++child) {
      const std::size_t count = elite_.size();
      Point point = elite_[random_.below(1 + random_.below(count))].second;
      const Point& ahead = elite_[random_.below(count)].second;
      const Point& behind = elite_[random_.below(count)].second;
      const double stride = random_.uniform();
      const double jitter = 0.7 * math::exp(-5 * random_.uniform());
      for (std::size_t i = 0; i < point.size(); ++i) {
        point[i] +=
            stride * (ahead[i] - behind[i]) + jitter * math::normal_quantile(random_.uniform());
      }
      try_point(std::move(point));
    }
  }

  using Entry = std::pair<Score, Point>;

  const TuningSpace& space_;
  Judge& judge_;
  std::vector<Entry> elite_;  // best first
  Random random_{Stream()};
};

// Silence costs no traffic, so the search may drift to a threshold that nobody reaches for many
// iterations. Where nodes merely wait, starting that far down gives the same run, but sooner.
Value without_opening_silence(const Value& best, Judge& judge) {
  const Value& threshold = best["threshold"];
  const std::int64_t silent = judge.opening_silence(best);
  if (silent <= 0) return best;
  const double lowered = threshold["initial"].number() *
                         math::pow(threshold["ratio"].number(), static_cast<double>(silent));
  Value sooner = best;
  // With fewer digits, some node would decide otherwise and the run would be another.
  sooner.find("threshold")->set("initial", to_digits(lowered, 7));
  const Score to_beat = judge.score(best);
  return judge.score(sooner) < to_beat ? sooner : best;
}

}  // namespace

bool needs_tuning(const Method& method, const Settings& settings) {
  return TuningSpace(method, settings).size() > 0;
}

bool tuning_ignores_times(const Method& method, const Network& network, const StopRule& stop,
                          const CostColumn& objective) {
  if (objective.name == "time" || stop.time != never) return false;
  return method.shape == Shape::token ? !network.lossy()
                                      : has_reliable_rounds(method, network, stop);
}

Tuned tune(const Experiment& experiment, const Network& network, const RunOptions& options,
           const CostColumn& objective) {
  TuningSpace space(experiment.method, experiment.settings);
  if (space.size() == 0) return {experiment.settings.value(), {}};
  space.centre_on(scales_of(experiment.topology, experiment.problem, options.stop.metric));
  Judge judge(experiment, network, options, objective);
  Value best = space.settings_at(Search(space, judge).run());
  const Value& threshold = experiment.settings.value()["threshold"];
  if (judge.reached() && threshold["type"] == "geometric" && threshold["initial"] == "tune") {
    best = without_opening_silence(best, judge);
  }
  Tuned tuned{best, space.edges_at(best)};
  if (!judge.reached() && options.stop.error > 0) {
    tuned.notes.push_back(fmt::format(
        "no parameters that were tried reach the target{}; these gave the smallest final error",
        options.stop.budgets.empty() ? "" : " within the budget"));
  }
  if (judge.reached() && !judge.objective_spent()) {
    // With no work to cut candidates off by, the search was a poor one.
    if (objective.is_work()) tuned = tune(experiment, network, options, cost_column("iterations"));
    tuned.notes.push_back(fmt::format(
        "tune.objective: {} is 0 whatever the parameters; these were tuned for few iterations",
        objective.name));
  }
  return tuned;
}

}  // namespace consensim
