// Tunes and simulates the runs of one task.
#pragma once

#include <atomic>
#include <string>

#include <consensim/study/run/tasks.hpp>

namespace consensim {

// Returns an entry of the journal for each run. Whatever goes wrong fails the runs, except that
// Interrupted is thrown once `interrupt` is true.
std::string perform(const Plan& plan, const Task& task, const std::atomic<bool>& interrupt);

}  // namespace consensim
