// Decides which tries are lost.
#pragma once

#include <vector>

#include <consensim/sim/setup.hpp>

namespace consensim {

class Failures {
 public:
  enum class Verdict { arrives, lost, lost_for_good };

  Failures(const Setup& setup, const Network& network);

  // For a try that starts at `start`. Bursty loss moves the link's state on by one step.
  Verdict judge(NodeId sender, LinkId link, std::uint64_t draw, std::uint32_t attempt, Time start);

 private:
  const Topology& topology_;
  const LossModel& loss_;
  Stream stream_;
  std::vector<bool> bad_;                            // by link, for bursty loss
  std::vector<std::vector<const Outage*>> outages_;  // by the first node that they name
};

}  // namespace consensim
