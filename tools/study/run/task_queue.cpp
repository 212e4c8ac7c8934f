#include <algorithm>

#include <consensim/study/run/task_queue.hpp>

namespace consensim {
namespace {

// In seconds. Each later turn is as long as all before it, so that replaying stays a small part.
constexpr double first_turn = 1;
// An interrupt wakes nobody, and neither does the end of a search.
constexpr std::chrono::milliseconds between_looks{20};

}  // namespace

TaskQueue::TaskQueue(const Plan& plan, PendingTasks pending, Journal& journal,
                     const SharedSearches& searches, const Workers& workers, int threads,
                     const std::atomic<bool>& interrupt)
    : plan_(plan),
      journal_(journal),
      searches_(searches),
      workers_(workers),
      threads_(threads),
      interrupt_(interrupt),
      pace_(plan, pending.tasks),
      counts_{.reused = pending.reused, .to_do = pending.to_do},
      tasks_(std::move(pending.tasks)) {
  if (!tasks_.empty()) {
    const RunIndex first = plan.scenario.index_of(tasks_.front().front());
    counts_.first_point = first.point;
    while (next_ < tasks_.size() &&
           plan.scenario.index_of(tasks_[next_].front()).trial == first.trial) {
      first_.push_back({std::move(tasks_[next_++])});
    }
  }
  report();
}

Turn TaskQueue::pop() {
  Turn turn;
  if (!first_.empty()) {
    turn = std::move(first_.front());
    first_.pop_front();
  } else if (!released_.empty()) {
    turn.task = std::move(released_.front());
    released_.pop_front();
  } else {
    turn.task = std::move(tasks_[next_++]);
  }
  return turn;
}

// In a cluster each process makes the searches that it needs, so nothing waits.
bool TaskQueue::must_wait(Turn& turn) {
  const std::optional<Digest> search = shared_search(plan_, turn.task);
  if (!search || turn.searches || searched_.contains(*search) || workers_.cluster != nullptr) {
    return false;
  }
  const auto [waiting, is_new] = waiting_.try_emplace(*search);
  if (!is_new) waiting->second.push_back(std::move(turn.task));
  turn.searches = is_new;
  return !is_new;
}

void TaskQueue::release(Digest search) {
  auto waiting = waiting_.extract(search);
  if (!waiting) return;
  searched_.insert(search);
  for (Task& task : waiting.mapped()) released_.push_back(std::move(task));
}

Turn TaskQueue::take() {
  std::unique_lock lock(mutex_);
  while (!interrupt_ && (has_more() || !waiting_.empty())) {
    if (has_more()) {
      if (Turn turn = pop(); !must_wait(turn)) return turn;
      continue;
    }
    const auto ended = std::ranges::find_if(
        waiting_, [&](const auto& entry) { return !searches_.find(entry.first).empty(); });
    if (ended != waiting_.end()) {
      release(ended->first);
    } else {
      changed_.wait_for(lock, between_looks);
    }
  }
  return {};
}

bool TaskQueue::is_over(const Turn& turn, double seconds) {
  if (seconds < std::max(first_turn, turn.served) || workers_.cluster != nullptr) return false;
  const std::scoped_lock lock(mutex_);
  return !first_.empty();
}

void TaskQueue::put_back(Turn turn) {
  const std::scoped_lock lock(mutex_);
  first_.push_back(std::move(turn));
  report();
}

void TaskQueue::finish(const Turn& turn, std::string_view entries, const TaskSeconds& seconds) {
  const std::scoped_lock lock(mutex_);
  pace_.finish(turn.task, seconds);
  if (const auto search = shared_search(plan_, turn.task); search && turn.searches)
    release(*search);
  changed_.notify_all();
  keep(entries, false);
}

Task TaskQueue::exchange(std::string_view entries) {
  const std::scoped_lock lock(mutex_);
  if (!entries.empty()) keep(entries, true);
  if (interrupt_ || !has_more()) return {};
  Task task = pop().task;
  pace_.finish(task, std::nullopt);
  return task;
}

void TaskQueue::keep(std::string_view entries, bool from_elsewhere) {
  for (const Kept kept : journal_.append(entries)) {
    ++counts_.done;
    if (from_elsewhere) ++counts_.done_elsewhere;
    if (kept == Kept::failed) ++counts_.failed;
  }
  report();
}

void TaskQueue::expect(const Task& task, const TaskSeconds& seconds) {
  const std::scoped_lock lock(mutex_);
  pace_.expect(task, seconds);
  report();
}

void TaskQueue::report_tuning(RunIndex index, std::int64_t count) {
  if (!workers_.tuning) return;
  const std::scoped_lock lock(mutex_);
  workers_.tuning(index, count);
}

void TaskQueue::report() {
  counts_.seconds_left = pace_.seconds_left(threads_);
  if (workers_.progress) workers_.progress(counts_);
}

}  // namespace consensim
