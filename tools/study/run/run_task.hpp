// Tunes and simulates the runs of one task.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>
#include <vector>

#include <consensim/study/forecast/pace.hpp>
#include <consensim/study/plan/instance_cache.hpp>
#include <consensim/study/plan/tasks.hpp>
#include <consensim/study/store/logbook.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {

// Told of each run that the tuner begins, counted from 1, and of the run that it is tuning.
using TuningWatcher = std::function<void(RunIndex, std::int64_t count)>;

// The ends of searches that several trials share, by their keys. Safe for many threads.
class SharedSearches {
 public:
  // Empty if it has not ended.
  std::vector<Tuned> find(Digest key) const;
  void add(Digest key, std::vector<Tuned> choices);

 private:
  mutable std::mutex mutex_;
  std::map<Digest, std::vector<Tuned>> choices_;
};

// All but the first two may be left out, and none changes a result.
struct TaskContext {
  InstanceCache& instances;
  const std::atomic<bool>& interrupt;
  SharedSearches* searches = nullptr;
  Logbook* logbook = nullptr;
  std::function<int()> threads;
  TuningWatcher tuning;
  std::function<void(const TaskSeconds&)> expect;  // told now and then, after each new forecast
  // Whether the task should pause, after so many seconds of new work. That needs the logbook.
  std::function<bool(double seconds)> gives_way;
  bool is_first_turn = true;
};

// A task's turn is over. When it is run again, its search goes on from the logbook.
struct Paused {};

struct TaskResult {
  std::vector<RunRecord> records;  // by run
  TaskSeconds seconds;
};

// Whatever goes wrong fails the runs, except that Interrupted and Paused are thrown.
TaskResult run_task(const Plan& plan, const Task& task, const TaskContext& context);

}  // namespace consensim
