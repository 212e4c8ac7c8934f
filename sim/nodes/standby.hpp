// Threads that stay awake between the loops of a run.
//
// oneTBB lets an idle thread sleep within a fraction of a millisecond. A virtual machine then gives
// its core away, and getting it back can take longer than a whole round. So each of these is one
// long task, which ends only when no work has come for a while.
#pragma once

#include <functional>
#include <memory>

namespace consensim {

class Standby {
 public:
  // Takes the index of a helper, or `caller`. It must not throw.
  using Task = std::function<void(int helper)>;
  static constexpr int caller = -1;

  explicit Standby(int helpers);
  ~Standby();

  int helpers() const;
  // Calls the task on this thread, and on each of the first `wanted` helpers that turns up in time.
  // Nobody waits for one that has not found a core.
  void run(const Task& task, int wanted);

 private:
  class Threads;

  std::unique_ptr<Threads> threads_;
};

}  // namespace consensim
