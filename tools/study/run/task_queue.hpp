// Hands out tasks breadth first, and keeps their runs. Those of the first trial take turns, so that
// each soon has a forecast. The order changes no result.
#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>

#include <consensim/study/forecast/pace.hpp>
#include <consensim/study/run/workers.hpp>

namespace consensim {

struct Turn {
  Task task;              // empty when there is nothing more to do
  double served = 0;      // seconds, in its earlier turns
  bool searches = false;  // for later trials too, which wait for it
};

// Safe for many threads.
class TaskQueue {
 public:
  // `threads` are those of all processes.
  TaskQueue(const Plan& plan, PendingTasks pending, Journal& journal,
            const SharedSearches& searches, const Workers& workers, int threads,
            const std::atomic<bool>& interrupt);

  const RunCounts& counts() const { return counts_; }

  // Waits while all that is left needs a search that is under way.
  Turn take();
  // Whether a turn that has done so many seconds of new work should end.
  bool is_over(const Turn& turn, double seconds);
  void put_back(Turn turn);
  void finish(const Turn& turn, std::string_view entries, const TaskSeconds& seconds);
  // For another process: takes the entries of its last task, if any, and gives the next.
  Task exchange(std::string_view entries);

  void expect(const Task& task, const TaskSeconds& seconds);
  void report_tuning(RunIndex index, std::int64_t count);

 private:
  bool has_more() const { return !first_.empty() || !released_.empty() || next_ < tasks_.size(); }
  Turn pop();
  bool must_wait(Turn& turn);
  void release(Digest search);
  void keep(std::string_view entries, bool from_elsewhere);
  void report();

  const Plan& plan_;
  Journal& journal_;
  const SharedSearches& searches_;
  const Workers& workers_;
  int threads_;
  const std::atomic<bool>& interrupt_;

  std::mutex mutex_;
  std::condition_variable changed_;
  Pace pace_;
  RunCounts counts_;
  // Tasks are taken from these three in their order.
  std::deque<Turn> first_;
  std::deque<Task> released_;
  std::vector<Task> tasks_;
  std::size_t next_ = 0;
  std::map<Digest, std::vector<Task>> waiting_;  // for each shared search that is under way
  std::set<Digest> searched_;
};

}  // namespace consensim
