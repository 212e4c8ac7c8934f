// Tunes and simulates the runs of one task.
#pragma once

#include <atomic>
#include <functional>
#include <vector>

#include <consensim/study/plan/instance_cache.hpp>
#include <consensim/study/run/tasks.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {

// Told of each run that the tuner begins, counted from 1, and of the run that it is tuning.
using TuningWatcher = std::function<void(RunIndex, std::int64_t count)>;

// Returns a record for each run. Whatever goes wrong fails the runs, except that
// Interrupted is thrown once `interrupt` is true.
std::vector<RunRecord> run_task(const Plan& plan, InstanceCache& instances, const Task& task,
                                const std::atomic<bool>& interrupt,
                                const TuningWatcher& tuning = {});

}  // namespace consensim
