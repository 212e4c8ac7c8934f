// Does the runs that a journal lacks, on threads and on the processes of a cluster.
#pragma once

#include <atomic>
#include <functional>

#include <consensim/study/cluster/cluster.hpp>
#include <consensim/study/plan/instance_cache.hpp>
#include <consensim/study/plan/tasks.hpp>
#include <consensim/study/run/alarm.hpp>
#include <consensim/study/run/run_task.hpp>
#include <consensim/study/store/folder.hpp>

namespace consensim {

// Runs with the same key count once.
struct RunCounts {
  std::int64_t reused = 0;
  std::int64_t to_do = 0;
  std::int64_t done = 0;
  std::int64_t done_elsewhere = 0;     // of those done, by the other processes
  std::int64_t failed = 0;             // of those done
  std::optional<double> seconds_left;  // roughly, once each algorithm has shown its speed
  std::int64_t first_point = 0;        // the sweep point that is worked on first

  bool complete() const { return done == to_do; }
};

// Who does the runs, and which of them.
struct Workers {
  int jobs = 1;  // threads of each process; fewer are used where memory would run out
  Shard shard;
  Cluster* cluster = nullptr;  // which this process leads
  // Called at the start, after each task and after new forecasts, from one thread at a time. It may
  // read the folder.
  std::function<void(const RunCounts&)> progress;
  // Called as this process tunes, from one thread at a time and never along with `progress`.
  TuningWatcher tuning;
  Deadline deadline;  // at which the work stops, complete or not
};

// A thread for each core that this process may use, or one if it is among the ranks of a launcher,
// which starts a process for each core already.
int default_jobs();

// How many of `jobs` runs fit in this machine's memory at once; at least 1.
int affordable_jobs(const Plan& plan, int jobs);

// Setting `interrupt` ends the work, which then throws Interrupted. It is also set when a write
// fails. Either way the folder keeps every run that ended, and how far each search had come.
RunCounts run_pending(const Plan& plan, InstanceCache& instances, ResultFolder& folder,
                      const Workers& workers, std::atomic<bool>& interrupt);

// For the other processes of a cluster: works until the leader has nothing more. `prepare` is
// called only once the leader has accepted the input, so that a refusal is reported once. Faults
// go to the leader.
void work_for_leader(Cluster& cluster, const std::function<const Plan&()>& prepare, int jobs,
                     Deadline deadline, std::atomic<bool>& interrupt);

}  // namespace consensim
