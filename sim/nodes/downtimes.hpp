// When each node is down. That is a pure function of the trial, so all methods meet the same
// crashes.
#pragma once

#include <vector>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

class Downtimes {
 public:
  Downtimes(const Setup& setup, const CrashModel& model);

  // The node's first that has not ended by `time`, or one from `never`. The model must have some.
  Downtime next(NodeId node, Time time);

 private:
  // A node's place in its endless random series. It can move either way, so nothing else is kept.
  struct Cycle {
    std::uint64_t index = 0;
    Time up_since = 0;
    Downtime downtime;
  };

  Downtime next_drawn(NodeId node, Time time);
  Time draw(NodeId node, std::uint64_t index, bool down) const;
  void enter(NodeId node, std::uint64_t index, Time up_since);

  const Topology& topology_;
  const CrashModel& model_;
  Stream stream_;
  std::vector<std::vector<Downtime>> listed_;  // by node, in order and apart
  std::vector<Cycle> cycles_;
};

}  // namespace consensim
