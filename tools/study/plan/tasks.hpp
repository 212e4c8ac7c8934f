// Decides which runs are still to do, in which order, and which are done together.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <consensim/study/plan/plan.hpp>
#include <consensim/study/store/journal.hpp>

namespace consensim {

// One of `count` parts of a study. The index is taken modulo the count, so that a job array may run
// from 0 or from 1.
struct Shard {
  std::int64_t index = 0;
  std::int64_t count = 1;
};

// From "I/N".
Shard parse_shard(std::string_view text);

// Runs that share their tuning: those that differ only in how long things take, which share their
// arithmetic too, or only in the cost that they are tuned for.
using Task = std::vector<std::int64_t>;

struct PendingTasks {
  // Trial after trial, and within a trial instance after instance.
  std::vector<Task> tasks;
  // Runs with the same key count once.
  std::int64_t reused = 0;
  std::int64_t to_do = 0;
};

// There are at least as many tasks as `workers`, if the runs to do can be split so far.
PendingTasks pending_tasks(const Plan& plan, const Journal& journal, Shard shard, int workers);
// Whatever a journal may hold.
std::vector<Task> tasks_of_first_trial(const Plan& plan, int workers);

// The trial on whose graph, data and draws a task is tuned.
std::int64_t trial_to_tune_on(const Plan& plan, const Task& task);
// Tasks with the same key make the same search.
Digest search_key(const Plan& plan, const Task& task);
// That key, if the task is tuned and other trials have it too.
std::optional<Digest> shared_search(const Plan& plan, const Task& task);

}  // namespace consensim
