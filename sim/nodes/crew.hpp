// Shares a loop over nodes among the threads that a run may use just now.
//
// Within such a loop a node touches only its own memory, and counts are whole numbers, so it makes
// no difference which thread takes which node. That is why the choice may go by the clock.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include <consensim/sim/method/rounds.hpp>
#include <consensim/sim/model/setup.hpp>
#include <consensim/sim/nodes/standby.hpp>

namespace consensim {

class Crew {
 public:
  // What one thread calls a method with.
  struct Hand {
    detail::RoundBehaviour& behaviour;
    const detail::Stage& stage;
  };
  // What is known of a loop that comes again and again.
  struct Loop {
    NodeId batch = 1;          // fewer nodes at a time than this are slower
    double seconds = 0;        // for a node, in the slowest of its recent passes
    std::int64_t untimed = 0;  // passes to make before looking at the clock again
  };

  // `own` is that of the run's own thread.
  Crew(const Setup& setup, Hand own);
  ~Crew();

  const Hand& own() const { return own_; }

  // Adds up job(hand, from, to) over pieces of the range. If pieces throw, the first of them does.
  template <class Job>
  Work share(Loop& loop, NodeId first, NodeId last, const Job& job) {
    if (last - first < 2 || --loop.untimed >= 0) return job(own_, first, last);
    return share_and_time(loop, first, last, std::cref(job));
  }

 private:
  using AnyJob = std::function<Work(const Hand&, NodeId, NodeId)>;
  struct Helper;
  class Pass;

  Work share_and_time(Loop& loop, NodeId first, NodeId last, const AnyJob& job);
  int gather_hands(double wanted);
  void run(Pass& pass, int hands);

  const Setup& setup_;
  Hand own_;
  bool alone_;  // for the rest of the run
  std::vector<std::unique_ptr<Helper>> helpers_;
  std::optional<Standby> standby_;
};

}  // namespace consensim
