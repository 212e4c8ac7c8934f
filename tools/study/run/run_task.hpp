// Tunes and simulates the runs of one task.
#pragma once

#include <atomic>
#include <vector>

#include <consensim/study/plan/instance_cache.hpp>
#include <consensim/study/run/tasks.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {

// Returns a record for each run. Whatever goes wrong fails the runs, except that
// Interrupted is thrown once `interrupt` is true.
std::vector<RunRecord> run_task(const Plan& plan, InstanceCache& instances, const Task& task,
                                const std::atomic<bool>& interrupt);

}  // namespace consensim
