// How long a study will take. It is shown to people, and no result depends on it.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include <consensim/study/plan/tasks.hpp>

namespace consensim {

// Of wall time, without the making of the task's graph and problem.
struct TaskSeconds {
  double search = 0;
  double runs = 0;
  double spent = 0;  // of those two, so far
};

// Expects of an algorithm's tasks what it has seen of others, in proportion to their memory.
class Pace {
 public:
  // Each task stands for itself in so many trials, from its own on.
  Pace(const Plan& plan, const std::vector<Task>& tasks, std::int64_t trials = 1);

  // Of a task that is under way.
  void expect(const Task& task, const TaskSeconds& seconds);
  // Without `seconds`, it went to another process.
  void finish(const Task& task, const std::optional<TaskSeconds>& seconds);

  // Nothing until each algorithm has shown its speed.
  std::optional<double> seconds_left(int threads) const;

 private:
  // The searches of an algorithm, or its runs.
  struct Load {
    std::int64_t count_left = 0;
    double size_left = 0;
    double seconds = 0;  // that `size` has taken, or is expected to until one has ended
    double size = 0;
    bool measured = false;

    void add(std::int64_t count, double size_of_each);
    void expect(double own_seconds, double own_size);
    void measure(double own_seconds, double own_size);
    double seconds_left() const { return size > 0 ? size_left * seconds / size : 0; }
    double seconds_of_one() const;
  };
  struct Loads {
    Load searches;
    Load runs;
    double spent = 0;  // on the task that is under way
  };

  RunIndex index_of(const Task& task) const { return plan_.scenario.index_of(task.front()); }
  double size_of(const Task& task) const { return plan_.points[index_of(task).point].bytes; }

  const Plan& plan_;
  std::vector<Loads> loads_;  // by algorithm
  std::set<Digest> shared_;   // searches that are still to do
  // The trials after the first of these, up to the second, have yet to make their instances.
  std::int64_t trial_begun_ = 0;
  std::int64_t last_trial_ = 0;
};

}  // namespace consensim
