// Decides which tries are lost.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

class Failures {
 public:
  enum class Verdict { arrives, lost, lost_for_good };

  Failures(const Setup& setup, const Network& network);

  // For a try that starts at `start`. Bursty loss moves the link's state on by one step.
  Verdict judge(NodeId sender, LinkId link, std::uint64_t draw, std::uint32_t attempt, Time start);
  // The same for a first try on every link, apart from outages: all bits set where it arrives.
  // Returns false, and does nothing, where links differ, and under bursty loss, where only the
  // tries that are made may count.
  bool judge_all(std::uint64_t draw, std::span<std::int8_t> arrives) const;

 private:
  const Topology& topology_;
  const LossModel& loss_;
  bool by_link_;
  Stream stream_;
  void (*mark_arrivals_)(Stream, double, std::int8_t*, std::size_t);
  std::vector<bool> bad_;                            // by link, for bursty loss
  std::vector<std::vector<const Outage*>> outages_;  // by the first node that they name
};

}  // namespace consensim
