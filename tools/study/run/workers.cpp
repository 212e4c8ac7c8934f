#include <algorithm>
#include <cstring>
#include <mutex>
#include <thread>

#include <consensim/core/limits.hpp>
#include <consensim/core/machine/launch.hpp>
#include <consensim/study/run/task_queue.hpp>
#include <consensim/study/run/workers.hpp>

namespace consensim {
namespace {

// A request to the leader is this, or the entries of the last task. The answer is the digest of
// the plan, or the next task. An empty answer means that there is nothing more to do.
constexpr std::string_view greeting = "hello";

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

// The threads of one process, and what their tasks share.
class Workforce {
 public:
  // Up to `jobs` tasks go on at once, and those that do divide `threads` among them.
  Workforce(const Plan& plan, InstanceCache& instances, int jobs, int threads,
            const std::atomic<bool>& interrupt)
      : plan_(plan), jobs_(jobs), common_{instances, interrupt, &searches_} {
    // More threads than cores would only make a run wait for itself.
    common_.threads = [this, usable = std::min(threads, limits::cores())] {
      return std::max(usable / std::max(busy_.load(), 1), 1);
    };
  }

  const SharedSearches& searches() const { return searches_; }

  // Takes turns until the queue is empty.
  void work_through(TaskQueue& queue, Logbook& logbook) {
    for (Turn turn = queue.take(); !turn.task.empty(); turn = queue.take()) {
      TaskContext context = common_;
      context.logbook = &logbook;
      context.tuning = std::bind_front(&TaskQueue::report_tuning, &queue);
      context.expect = [&](const TaskSeconds& seconds) { queue.expect(turn.task, seconds); };
      context.gives_way = [&](double seconds) { return queue.is_over(turn, seconds); };
      context.is_first_turn = turn.served == 0;
      const WallClock::time_point start = WallClock::now();
      try {
        const TaskResult result = run(turn.task, context);
        queue.finish(turn, journal_entries(plan_, turn.task, result.records), result.seconds);
      } catch (const Paused&) {
        turn.served += seconds_since(start);
        queue.put_back(std::move(turn));
      }
    }
  }

  // Hands in the entries of each task for the next, until the leader has none.
  void work_for(Cluster& cluster) {
    for (Task task = to_task(cluster.ask("")); !task.empty() && !common_.interrupt;) {
      task = to_task(cluster.ask(journal_entries(plan_, task, run(task, common_).records)));
    }
  }

 private:
  TaskResult run(const Task& task, const TaskContext& context) {
    // Tasks come in the order of trials, but each of the other threads may be one behind.
    context.instances.forget_before(plan_.scenario.index_of(task.front()).trial - (jobs_ - 1));
    ++busy_;
    const std::unique_ptr<std::atomic<int>, decltype([](auto* busy) { --*busy; })> working(&busy_);
    return run_task(plan_, task, context);
  }

  const Plan& plan_;
  int jobs_;
  SharedSearches searches_;
  TaskContext common_;
  std::atomic<int> busy_ = 0;  // with a task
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

RunCounts run_pending(const Plan& plan, InstanceCache& instances, ResultFolder& folder,
                      const Workers& workers, std::atomic<bool>& interrupt) {
  Cluster* const cluster = workers.cluster;
  const int processes = cluster != nullptr ? cluster->size() : 1;
  int jobs = std::max(1, own_share_of_jobs(plan, workers.jobs));
  PendingTasks pending = pending_tasks(plan, folder.journal(), workers.shard, jobs * processes);
  jobs = static_cast<int>(std::min<std::int64_t>(jobs, std::ssize(pending.tasks)));
  Workforce workforce(plan, instances, jobs, workers.jobs, interrupt);
  TaskQueue queue(plan, std::move(pending), folder.journal(), workforce.searches(), workers,
                  std::max(jobs, 1) * processes, interrupt);
  if (jobs == 0) return queue.counts();

  const auto work = [&] { workforce.work_through(queue, folder.logbook()); };
  const auto serve = [&] {
    const std::string digest = bytes_of(plan.digest);
    cluster->serve([&](std::string_view request) {
      return request == greeting ? digest : to_bytes(queue.exchange(request));
    });
  };
  until(workers.deadline, interrupt, [&] {
    if (cluster != nullptr) {
      ThreadGroup(interrupt).run(jobs, work, serve);
    } else {
      ThreadGroup(interrupt).run(jobs - 1, work, work);
    }
  });
  return queue.counts();
}

void work_for_leader(Cluster& cluster, const std::function<const Plan&()>& prepare, int jobs,
                     Deadline deadline, std::atomic<bool>& interrupt) {
  std::string fault;
  try {
    if (const std::string expected = cluster.ask(greeting); !expected.empty()) {
      const Plan& plan = prepare();
      if (bytes_of(plan.digest) != expected) {
        throw std::runtime_error("its program, scenario or input files are not those of rank 0");
      }
      const int fitting = own_share_of_jobs(plan, jobs);
      InstanceCache instances;
      Workforce workforce(plan, instances, fitting, jobs, interrupt);
      const auto work = [&] { workforce.work_for(cluster); };
      if (fitting > 0) {
        until(deadline, interrupt, [&] { ThreadGroup(interrupt).run(fitting - 1, work, work); });
      }
    }
  } catch (const Interrupted&) {
    fault = "interrupted";
  } catch (const std::exception& error) {
    fault = error.what();
  }
  cluster.leave(fault);
}

}  // namespace consensim
