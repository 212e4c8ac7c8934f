#include <algorithm>
#include <charconv>
#include <tuple>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/sim/checks/memory.hpp>
#include <consensim/study/plan/tasks.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {
namespace {

// An algorithm at a sweep point: one run in each trial for each objective.
struct Series {
  std::int64_t first_run;
  const SweepPoint* point;
  const Part<Algorithm>* algorithm;
  bool shares;  // with others of its family

  auto family() const {
    return std::tie(point->seed, point->problem->digest, point->topology->digest, algorithm->digest,
                    point->goal->digest, point->network->family, shares);
  }
  auto identity() const { return std::pair(family(), point->network->digest); }
};

// Whether all the networks of a family give the same iterates and the same tuned values.
bool can_share(const Plan& plan, const SweepPoint& point, const Algorithm& algorithm) {
  const Goal& goal = *point.goal;
  if (algorithm.tuned &&
      !tuning_ignores_times(*algorithm.method, *point.network, goal.stop, goal.tune)) {
    return false;
  }
  const Recording& record = plan.scenario.recording();
  // A walk has no fast route, but its tuning is worth sharing.
  if (algorithm.method->shape == Shape::token) return algorithm.tuned && record.events == 0;
  return takes_fast_route(
      *algorithm.method, *point.network,
      {.stop = goal.stop, .record = record, .engine = plan.engine, .trial = Stream()});
}

// A sweep of one algorithm's parameter repeats the runs of the others. Only the first is kept.
std::vector<Series> distinct_series(const Plan& plan) {
  std::vector<Series> all;
  std::int64_t count = 0;
  for (const SweepPoint& point : plan.points) {
    for (const Part<Algorithm>& algorithm : *point.algorithms) {
      const std::int64_t first_run = count++ * plan.scenario.objectives() * plan.scenario.trials();
      if (plan.keys[first_run] == left_out) continue;
      all.push_back({first_run, &point, &algorithm, can_share(plan, point, algorithm)});
    }
  }
  std::ranges::sort(
      all, {}, [](const Series& series) { return std::pair(series.identity(), series.first_run); });
  all.erase(std::ranges::unique(all, {}, &Series::identity).begin(), all.end());
  return all;
}

// Each network of a task has a clock of its own, and a record that waits until the task ends.
std::int64_t most_in_a_task(const Plan& plan, const SweepPoint& point, int workers) {
  const Recording& record = plan.scenario.recording();
  const double nodes = point.topology->nodes;
  const double bytes = observer_bytes(*point.network, record,
                                      {nodes, point.topology->edges, point.problem->dimension});
  return static_cast<std::int64_t>(
      std::clamp(limits::machine_memory() / 8 / workers / bytes, 1.0, 64.0));
}

// Whether the journal holds all that is needed of this run. A failed run never does.
bool is_done(const Plan& plan, const Journal& journal, std::int64_t run) {
  const Kept needed = plan.scenario.index_of(run).showcase() ? Kept::showcase : Kept::plain;
  return journal.kept(plan.keys[run]) >= needed;
}

// The runs of a series in one trial that the journal lacks. Counts the others as reused.
Task missing_runs(const Plan& plan, const Journal* journal, const Series& series,
                  std::int64_t trial, std::int64_t& reused) {
  Task runs;
  for (std::int64_t i = 0; i < (series.algorithm->tuned ? plan.scenario.objectives() : 1); ++i) {
    const std::int64_t run = series.first_run + i * plan.scenario.trials() + trial;
    if (journal != nullptr && is_done(plan, *journal, run)) {
      ++reused;
    } else {
      runs.push_back(run);
    }
  }
  return runs;
}

// Only between networks, since each part would repeat the search for all objectives.
void split_to_fill(const Scenario& scenario, std::vector<Task>& tasks, int workers) {
  const auto networks = [&](const Task& task) -> std::size_t {
    const bool one = scenario.index_of(task.front()).point == scenario.index_of(task.back()).point;
    return one ? 1 : task.size();
  };
  while (!tasks.empty() && std::ssize(tasks) < workers) {
    const auto largest = std::ranges::max_element(tasks, {}, networks);
    if (networks(*largest) == 1) return;
    Task half(largest->begin() + std::ssize(*largest) / 2, largest->end());
    largest->resize(largest->size() / 2);
    tasks.insert(largest + 1, std::move(half));
  }
}

PendingTasks gather_tasks(const Plan& plan, const Journal* journal, std::int64_t trials,
                          Shard shard, int workers) {
  const std::vector<Series> series = distinct_series(plan);
  // A shard is a stretch of the order, so that it needs few instances.
  const std::int64_t width = std::ssize(series);
  const std::int64_t total = width * trials;
  const std::int64_t part = shard.index % shard.count;
  PendingTasks pending;
  const Series* leader = nullptr;  // of the last task, while more may join it
  for (std::int64_t i = total * part / shard.count; i < total * (part + 1) / shard.count; ++i) {
    if (i % width == 0) leader = nullptr;
    const Series& next = series[i % width];
    const Task runs = missing_runs(plan, journal, next, i / width, pending.reused);
    if (runs.empty()) continue;
    const bool joins =
        leader != nullptr && next.shares && leader->family() == next.family() &&
        std::ssize(pending.tasks.back()) < most_in_a_task(plan, *next.point, workers);
    if (!joins) {
      pending.tasks.emplace_back();
      leader = &next;
    }
    pending.tasks.back().insert(pending.tasks.back().end(), runs.begin(), runs.end());
    pending.to_do += std::ssize(runs);
  }
  split_to_fill(plan.scenario, pending.tasks, workers);
  return pending;
}

bool tunes_once(const SweepPoint& point) {
  return point.goal->tune.once || !(point.topology->random || point.problem->random);
}

}  // namespace

Shard parse_shard(std::string_view text) {
  const auto number = [](std::string_view digits) {
    std::int64_t value = -1;
    const bool whole = std::from_chars(digits.begin(), digits.end(), value).ptr == digits.end();
    return whole ? value : -1;
  };
  const std::size_t slash = text.find('/');
  const Shard shard{number(text.substr(0, slash)), number(text.substr(slash + 1))};
  if (slash == std::string_view::npos || shard.index < 0 || shard.index > shard.count ||
      shard.count < 1 || shard.count > limits::runs) {
    throw InputError("--shard", fmt::format("\"{}\" is not allowed; expected I/N, such as 2/8, "
                                            "with I from 1 to N or from 0 to N - 1",
                                            text));
  }
  return shard;
}

PendingTasks pending_tasks(const Plan& plan, const Journal& journal, Shard shard, int workers) {
  return gather_tasks(plan, &journal, plan.scenario.trials(), shard, workers);
}

std::vector<Task> tasks_of_first_trial(const Plan& plan, int workers) {
  return gather_tasks(plan, nullptr, 1, {}, workers).tasks;
}

std::int64_t trial_to_tune_on(const Plan& plan, const Task& task) {
  const RunIndex index = plan.scenario.index_of(task.front());
  return tunes_once(plan.points[index.point]) ? 0 : index.trial;
}

Digest search_key(const Plan& plan, const Task& task) {
  const RunIndex index = plan.scenario.index_of(task.front());
  const SweepPoint& point = plan.points[index.point];
  const Part<Algorithm>& algorithm = (*point.algorithms)[index.algorithm];
  const bool any_times =
      tuning_ignores_times(*algorithm.method, *point.network, point.goal->stop, point.goal->tune);
  return combine({digest_of(plan.catalogue.fingerprint), point.topology->digest,
                  point.problem->digest, algorithm.digest, point.goal->digest,
                  any_times ? point.network->family : point.network->digest,
                  draw_digest(point.seed, trial_to_tune_on(plan, task))});
}

std::optional<Digest> shared_search(const Plan& plan, const Task& task) {
  const RunIndex index = plan.scenario.index_of(task.front());
  const SweepPoint& point = plan.points[index.point];
  if (plan.scenario.trials() == 1 || !tunes_once(point) ||
      !(*point.algorithms)[index.algorithm].tuned) {
    return std::nullopt;
  }
  return search_key(plan, task);
}

}  // namespace consensim
