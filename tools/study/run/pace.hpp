// How long a study will take. It is shown to people, and no result depends on it.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include <consensim/study/run/run_task.hpp>

namespace consensim {

// Expects of an algorithm's tasks what it has seen of others, in proportion to their memory.
class Pace {
 public:
  // Each task stands for itself in so many trials.
  Pace(const Plan& plan, const std::vector<Task>& tasks, std::int64_t trials = 1);

  // Of a task that is under way.
  void expect(const Task& task, const TaskSeconds& seconds);
  // Without `seconds`, it went to another process.
  void finish(const Task& task, const std::optional<TaskSeconds>& seconds);

  // On one thread. Nothing until each algorithm has shown its speed.
  std::optional<double> seconds_left() const;

 private:
  // The searches of an algorithm, or its runs.
  struct Load {
    double size_left = 0;
    double seconds = 0;  // that `size` has taken, or is expected to until one has ended
    double size = 0;
    bool measured = false;

    void expect(double own_seconds, double own_size);
    void finish(double own_seconds, double own_size);
    double seconds_left() const { return size > 0 ? size_left * seconds / size : 0; }
  };
  struct Loads {
    Load searches;
    Load runs;
    std::int64_t tasks_left = 0;
    double spent = 0;  // on the task that is under way
  };

  double size_of(const Task& task) const;
  Loads& loads_of(const Task& task);

  const Plan& plan_;
  std::vector<Loads> loads_;  // by algorithm
  std::set<Digest> shared_;   // searches that are still to do
};

// Of the whole study on `jobs` threads, from a brief start of each algorithm's first task. Nothing
// if one is too slow to tell.
std::optional<double> estimate_seconds(const Plan& plan, InstanceCache& instances, int jobs);

}  // namespace consensim
