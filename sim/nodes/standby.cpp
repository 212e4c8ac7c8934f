#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <consensim/sim/nodes/standby.hpp>

namespace consensim {
namespace {

// Beside a longer wait, the time that it takes to wake up is small.
constexpr std::chrono::milliseconds longest_awake{20};

// Gives up after a while. Meanwhile any other thread that wants the core gets it.
void stay_awake_until(const auto& done) {
  const auto end = std::chrono::steady_clock::now() + longest_awake;
  while (!done() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

}  // namespace

class Standby::Threads {
 public:
  // Asking oneTBB for more threads than there are cores makes it print a warning.
  explicit Threads(int helpers)
      : states_(helpers), arena_(std::min(helpers + 1, tbb::this_task_arena::max_concurrency())) {}
  ~Threads() {
    for (std::atomic<State>& state : states_) state = State::dismissed;
    arena_.execute([&] { group_.wait(); });
  }

  int helpers() const { return static_cast<int>(states_.size()); }

  void run(const Task& task, int wanted) {
    task_ = &task;
    for (int helper = 0; helper < wanted; ++helper) offer(helper);
    task(caller);
    for (int helper = 0; helper < wanted; ++helper) withdraw(states_[helper]);
  }

 private:
  // One that is `waiting` has a task in oneTBB, which may not have begun.
  enum class State { away, waiting, offered, working, dismissed };

  static bool change(std::atomic<State>& state, State from, State to) {
    return state.compare_exchange_strong(from, to);
  }

  void offer(int helper) {
    if (states_[helper].exchange(State::offered) != State::away) return;
    arena_.execute([&] { group_.run([this, helper] { serve(helper); }); });
  }

  static void withdraw(std::atomic<State>& state) {
    if (change(state, State::offered, State::waiting)) return;
    stay_awake_until([&] { return state != State::working; });
    state.wait(State::working);
  }

  void serve(int helper) {
    std::atomic<State>& state = states_[helper];
    while (state != State::dismissed) {
      stay_awake_until([&] { return state != State::waiting; });
      if (change(state, State::waiting, State::away)) return;
      if (!change(state, State::offered, State::working)) continue;
      (*task_)(helper);
      state = State::waiting;
      state.notify_one();
    }
  }

  std::vector<std::atomic<State>> states_;  // by helper
  const Task* task_ = nullptr;
  tbb::task_arena arena_;
  tbb::task_group group_;
};

Standby::Standby(int helpers) : threads_(std::make_unique<Threads>(helpers)) {}
Standby::~Standby() = default;

int Standby::helpers() const { return threads_->helpers(); }
void Standby::run(const Task& task, int wanted) { threads_->run(task, wanted); }

}  // namespace consensim
