#include <algorithm>
#include <utility>

#include <consensim/study/forecast/pace.hpp>

namespace consensim {

void Pace::Load::add(std::int64_t count, double size_of_each) {
  count_left += count;
  size_left += static_cast<double>(count) * size_of_each;
}

void Pace::Load::expect(double own_seconds, double own_size) {
  if (measured) return;
  seconds = own_seconds;
  size = own_size;
}

void Pace::Load::measure(double own_seconds, double own_size) {
  if (!std::exchange(measured, true)) seconds = size = 0;
  seconds += own_seconds;
  size += own_size;
}

double Pace::Load::seconds_of_one() const {
  return count_left > 0 ? seconds_left() / static_cast<double>(count_left) : 0;
}

Pace::Pace(const Plan& plan, const std::vector<Task>& tasks, std::int64_t trials)
    : plan_(plan), loads_(plan.scenario.algorithms()) {
  for (const Task& task : tasks) {
    Loads& loads = loads_[index_of(task).algorithm];
    loads.runs.add(trials, size_of(task));
    const std::optional<Digest> shared = shared_search(plan, task);
    if (!shared || shared_.insert(*shared).second) {
      loads.searches.add(shared ? 1 : trials, size_of(task));
    }
  }
  if (tasks.empty()) return;
  trial_begun_ = index_of(tasks.front()).trial;
  last_trial_ = index_of(tasks.back()).trial + trials - 1;
}

void Pace::expect(const Task& task, const TaskSeconds& seconds) {
  trial_begun_ = std::max(trial_begun_, index_of(task).trial);
  Loads& loads = loads_[index_of(task).algorithm];
  if (seconds.search > 0) loads.searches.expect(seconds.search, size_of(task));
  loads.runs.expect(seconds.runs, size_of(task));
  loads.spent = seconds.spent;
}

void Pace::finish(const Task& task, const std::optional<TaskSeconds>& seconds) {
  trial_begun_ = std::max(trial_begun_, index_of(task).trial);
  Loads& loads = loads_[index_of(task).algorithm];
  const double size = size_of(task);
  loads.runs.add(-1, size);
  const std::optional<Digest> shared = shared_search(plan_, task);
  if (!shared || shared_.erase(*shared) > 0) loads.searches.add(-1, size);
  if (!seconds) return;
  if (seconds->search > 0) loads.searches.measure(seconds->search, size);
  loads.runs.measure(seconds->runs, size);
  loads.spent = 0;
}

std::optional<double> Pace::seconds_left(int threads) const {
  double total = plan_.seconds_to_set_up * static_cast<double>(last_trial_ - trial_begun_);
  double longest = 0;  // a search and the run after it, which more threads do not share out
  for (const auto& [searches, runs, spent] : loads_) {
    if (runs.count_left == 0) continue;
    if (runs.size == 0) return std::nullopt;
    total += std::max(searches.seconds_left() + runs.seconds_left() - spent, 0.0);
    longest = std::max(longest, searches.seconds_of_one() + runs.seconds_of_one() - spent);
  }
  return std::max(total / threads, longest);
}

}  // namespace consensim
