#include <algorithm>
#include <set>

#include <consensim/study/run/alarm.hpp>
#include <consensim/study/run/brief_start.hpp>
#include <consensim/study/run/run_task.hpp>

namespace consensim {
namespace {

// In seconds. The start of a task says least about it, so it gets as long as nobody minds, and then
// more while it has not shown its speed, or while that is a small share of what it will take.
constexpr double shortest_try = 0.25;
constexpr double longest_try = 2;
constexpr double share_to_try = 0.01;

// Gives nothing if the task has not shown its speed in time.
std::optional<TaskSeconds> try_task(const Plan& plan, InstanceCache& instances, const Task& task) {
  std::optional<TaskSeconds> seen;
  std::atomic<bool> interrupt = false;
  const auto expect = [&](const TaskSeconds& now) {
    seen = now;
    const double enough = std::max(shortest_try, share_to_try * (now.search + now.runs));
    if (now.spent > enough) interrupt = true;
  };
  const TaskContext context{.instances = instances, .interrupt = interrupt, .expect = expect};
  try {
    until(deadline_in(longest_try), interrupt,
          [&] { seen = run_task(plan, task, context).seconds; });
    return seen;
  } catch (const Interrupted&) {
    return seen;
  }
}

}  // namespace

std::optional<double> estimate_seconds(const Plan& plan, InstanceCache& instances, int jobs) {
  const std::vector<Task> tasks = tasks_of_first_trial(plan, jobs);
  Pace pace(plan, tasks, plan.scenario.trials());
  std::set<std::int64_t> tried;
  for (const Task& task : tasks) {
    if (!tried.insert(plan.scenario.index_of(task.front()).algorithm).second) continue;
    const std::optional<TaskSeconds> seen = try_task(plan, instances, task);
    if (!seen) return std::nullopt;
    pace.expect(task, {seen->search, seen->runs});
  }
  return pace.seconds_left(jobs);
}

}  // namespace consensim
