#include <algorithm>
#include <cstring>
#include <mutex>
#include <thread>

#include <consensim/core/limits.hpp>
#include <consensim/core/machine/launch.hpp>
#include <consensim/study/run/run_task.hpp>
#include <consensim/study/run/workers.hpp>

namespace consensim {
namespace {

// A request to the leader is this, or the entries of the last task. The answer is the digest of
// the plan, or the next task. An empty answer means that there is nothing more to do.
constexpr std::string_view greeting = "hello";

std::string digest_text(const Plan& plan) {
  const Digest digest = plan.digest;
  return std::string(bytes_of({&digest, 1}));
}

std::string to_bytes(const Task& task) {
  if (task.empty()) return "";
  return {reinterpret_cast<const char*>(task.data()), task.size() * sizeof(Task::value_type)};
}

Task to_task(std::string_view bytes) {
  Task task(bytes.size() / sizeof(Task::value_type));
  if (!task.empty()) std::memcpy(task.data(), bytes.data(), bytes.size());
  return task;
}

std::string journal_entries(const Plan& plan, const Task& task,
                            const std::vector<RunRecord>& records) {
  std::string entries;
  for (std::size_t i = 0; i < task.size(); ++i) {
    entries +=
        make_entry(plan.keys[task[i]], records[i], plan.scenario.index_of(task[i]).showcase());
  }
  return entries;
}

// Hands in the entries of a task, if any, for the next task, which is empty at the end.
using NextTask = std::function<Task(std::string_view entries)>;

// Threads that all stop at the first fault of any.
class ThreadGroup {
 public:
  explicit ThreadGroup(std::atomic<bool>& interrupt) : interrupt_(interrupt) {}

  // Calls `work` on `threads` new threads, and `own_work` on this one.
  void run(int threads, const std::function<void()>& work, const std::function<void()>& own_work) {
    std::vector<std::jthread> others;
    guarded([&] {
      while (std::ssize(others) < threads) others.emplace_back([&] { guarded(work); });
      own_work();
    });
    others.clear();
    if (fault_) std::rethrow_exception(fault_);
    if (interrupt_) throw Interrupted();
  }

 private:
  void guarded(const std::function<void()>& work) {
    try {
      work();
    } catch (const Interrupted&) {
      interrupt_ = true;
    } catch (...) {
      std::call_once(first_, [&] { fault_ = std::current_exception(); });
      interrupt_ = true;
    }
  }

  std::atomic<bool>& interrupt_;
  std::once_flag first_;
  std::exception_ptr fault_;
};

void work_through(const Plan& plan, InstanceCache& instances, const NextTask& next, int jobs,
                  const std::atomic<bool>& interrupt, const TuningWatcher& tuning = {}) {
  for (Task task = next(""); !task.empty() && !interrupt;) {
    // Tasks come in the order of trials, but each of the other threads may be one behind.
    instances.forget_before(plan.scenario.index_of(task.front()).trial - (jobs - 1));
    task = next(journal_entries(plan, task, run_task(plan, instances, task, interrupt, tuning)));
  }
}

// Keeps finished runs and hands out tasks.
class TaskQueue {
 public:
  TaskQueue(PendingTasks pending, Journal& journal, const Workers& workers,
            const std::atomic<bool>& interrupt)
      : tasks_(std::move(pending.tasks)),
        counts_{.reused = pending.reused, .to_do = pending.to_do},
        journal_(journal),
        workers_(workers),
        interrupt_(interrupt) {
    report();
  }

  const RunCounts& counts() const { return counts_; }

  Task next(std::string_view entries, bool from_elsewhere) {
    const std::scoped_lock lock(mutex_);
    if (!entries.empty()) {
      for (const Kept kept : journal_.append(entries)) {
        ++counts_.done;
        if (from_elsewhere) ++counts_.done_elsewhere;
        if (kept == Kept::failed) ++counts_.failed;
      }
      report();
    }
    return interrupt_ || next_ == tasks_.size() ? Task() : std::move(tasks_[next_++]);
  }

  void report_tuning(RunIndex index, std::int64_t count) {
    if (!workers_.tuning) return;
    const std::scoped_lock lock(mutex_);
    workers_.tuning(index, count);
  }

 private:
  void report() const {
    if (workers_.progress) workers_.progress(counts_);
  }

  std::mutex mutex_;
  std::vector<Task> tasks_;
  std::size_t next_ = 0;
  RunCounts counts_;
  Journal& journal_;
  const Workers& workers_;
  const std::atomic<bool>& interrupt_;
};

// The processes on one machine divide the runs that fit in its memory, so some may get none.
int own_share_of_jobs(const Plan& plan, int jobs) {
  const Launch launch = read_launch();
  const int processes = launch.local_processes;
  const int all = affordable_jobs(plan, jobs * processes);
  return all / processes + (launch.local_index < all % processes ? 1 : 0);
}

}  // namespace

int default_jobs() { return read_launch().ranks > 1 ? 1 : limits::cores(); }

int affordable_jobs(const Plan& plan, int jobs) {
  const double largest = std::ranges::max(plan.points, {}, &SweepPoint::bytes).bytes;
  // The rest is for the instances that are kept, and for networks that share a task.
  const double fitting = 0.6 * limits::machine_memory() / largest;
  return static_cast<int>(std::clamp<double>(fitting, 1, jobs));
}

RunCounts run_pending(const Plan& plan, InstanceCache& instances, Journal& journal,
                      const Workers& workers, std::atomic<bool>& interrupt) {
  Cluster* const cluster = workers.cluster;
  int jobs = std::max(1, own_share_of_jobs(plan, workers.jobs));
  PendingTasks pending = pending_tasks(plan, journal, workers.shard,
                                       jobs * (cluster != nullptr ? cluster->size() : 1));
  jobs = static_cast<int>(std::min<std::int64_t>(jobs, std::ssize(pending.tasks)));
  TaskQueue queue(std::move(pending), journal, workers, interrupt);
  if (jobs == 0) return queue.counts();

  const auto work = [&] {
    const auto next = [&](std::string_view entries) { return queue.next(entries, false); };
    work_through(plan, instances, next, jobs, interrupt,
                 [&](RunIndex index, std::int64_t count) { queue.report_tuning(index, count); });
  };
  const auto serve = [&] {
    const std::string digest = digest_text(plan);
    cluster->serve([&](std::string_view request) {
      return request == greeting ? digest : to_bytes(queue.next(request, true));
    });
  };
  if (cluster != nullptr) {
    ThreadGroup(interrupt).run(jobs, work, serve);
  } else {
    ThreadGroup(interrupt).run(jobs - 1, work, work);
  }
  return queue.counts();
}

void work_for_leader(Cluster& cluster, const std::function<const Plan&()>& prepare, int jobs,
                     std::atomic<bool>& interrupt) {
  std::string fault;
  try {
    if (const std::string expected = cluster.ask(greeting); !expected.empty()) {
      const Plan& plan = prepare();
      if (digest_text(plan) != expected) {
        throw std::runtime_error("its program, scenario or input files are not those of rank 0");
      }
      jobs = own_share_of_jobs(plan, jobs);
      InstanceCache instances;
      const auto next = [&](std::string_view entries) { return to_task(cluster.ask(entries)); };
      const auto work = [&] { work_through(plan, instances, next, jobs, interrupt); };
      if (jobs > 0) ThreadGroup(interrupt).run(jobs - 1, work, work);
    }
  } catch (const Interrupted&) {
    fault = "interrupted";
  } catch (const std::exception& error) {
    fault = error.what();
  }
  cluster.leave(fault);
}

}  // namespace consensim
