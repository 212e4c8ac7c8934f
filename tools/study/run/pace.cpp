#include <algorithm>

#include <consensim/study/run/alarm.hpp>
#include <consensim/study/run/pace.hpp>

namespace consensim {
namespace {

// An algorithm is tried for a moment, and then for four times as long while that is a small share
// of what it will take, or it has not yet shown its speed.
constexpr double shortest_try = 0.025;
constexpr double longest_try = 2;
constexpr double share_to_try = 0.01;

// Gives nothing if the task has not shown its speed by then.
std::optional<TaskSeconds> try_for(double seconds, const Plan& plan, InstanceCache& instances,
                                   const Task& task) {
  std::optional<TaskSeconds> seen;
  std::atomic<bool> interrupt = false;
  const auto expect = [&](const TaskSeconds& expected) { seen = expected; };
  until(deadline_in(seconds), interrupt, [&] {
    seen = run_task(plan, task, {.instances = instances, .interrupt = interrupt, .expect = expect})
               .seconds;
  });
  return seen;
}

}  // namespace

void Pace::Load::expect(double own_seconds, double own_size) {
  if (measured) return;
  seconds = own_seconds;
  size = own_size;
}

void Pace::Load::finish(double own_seconds, double own_size) {
  if (!std::exchange(measured, true)) seconds = size = 0;
  seconds += own_seconds;
  size += own_size;
}

Pace::Pace(const Plan& plan, const std::vector<Task>& tasks, std::int64_t trials)
    : plan_(plan), loads_(plan.scenario.algorithms()) {
  for (const Task& task : tasks) {
    Loads& loads = loads_of(task);
    const double in_all = size_of(task) * static_cast<double>(trials);
    ++loads.tasks_left;
    loads.runs.size_left += in_all;
    const std::optional<Digest> shared = shared_search(plan, task);
    if (!shared || shared_.insert(*shared).second) {
      loads.searches.size_left += shared ? size_of(task) : in_all;
    }
  }
}

double Pace::size_of(const Task& task) const {
  return plan_.points[plan_.scenario.index_of(task.front()).point].bytes;
}

Pace::Loads& Pace::loads_of(const Task& task) {
  return loads_[plan_.scenario.index_of(task.front()).algorithm];
}

void Pace::expect(const Task& task, const TaskSeconds& seconds) {
  Loads& loads = loads_of(task);
  if (seconds.search > 0) loads.searches.expect(seconds.search, size_of(task));
  loads.runs.expect(seconds.runs, size_of(task));
  loads.spent = seconds.spent;
}

void Pace::finish(const Task& task, const std::optional<TaskSeconds>& seconds) {
  Loads& loads = loads_of(task);
  const double size = size_of(task);
  --loads.tasks_left;
  loads.runs.size_left -= size;
  const std::optional<Digest> shared = shared_search(plan_, task);
  if (!shared || shared_.erase(*shared) > 0) loads.searches.size_left -= size;
  if (!seconds) return;
  if (seconds->search > 0) loads.searches.finish(seconds->search, size);
  loads.runs.finish(seconds->runs, size);
  loads.spent = 0;
}

std::optional<double> Pace::seconds_left() const {
  double left = 0;
  for (const Loads& loads : loads_) {
    if (loads.tasks_left == 0) continue;
    if (loads.runs.size == 0) return std::nullopt;
    left += std::max(loads.searches.seconds_left() + loads.runs.seconds_left() - loads.spent, 0.0);
  }
  return left;
}

std::optional<double> estimate_seconds(const Plan& plan, InstanceCache& instances, int jobs) {
  const std::vector<Task> tasks = tasks_of_first_trial(plan, jobs);
  const std::int64_t trials = plan.scenario.trials();
  Pace pace(plan, tasks, trials);
  std::set<std::int64_t> tried;
  for (const Task& task : tasks) {
    if (!tried.insert(plan.scenario.index_of(task.front()).algorithm).second) continue;
    for (double seconds = shortest_try; seconds < longest_try; seconds *= 4) {
      std::optional<TaskSeconds> seen = try_for(seconds, plan, instances, task);
      if (!seen) continue;
      seen->spent = 0;
      pace.expect(task, *seen);
      if (share_to_try * (seen->search + seen->runs) < seconds) break;
    }
  }
  const std::optional<double> left = pace.seconds_left();
  if (!left) return std::nullopt;
  return *left / static_cast<double>(std::clamp<std::int64_t>(std::ssize(tasks) * trials, 1, jobs));
}

}  // namespace consensim
