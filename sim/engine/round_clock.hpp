// The clock of reliable rounds, advanced by max and plus. It gives the same nanosecond as the event
// scheduler, because both take their durations from Timing.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/links/timing.hpp>
#include <consensim/sim/measure/meter.hpp>

namespace consensim {

class RoundClock {
 public:
  RoundClock(const Setup& setup, const Network& network, bool addressed);

  // One exchange, in which `workers` compute with the `outcomes` of RoundNodes.
  void exchange(std::uint64_t number, std::span<const NodeId> workers,
                std::span<const std::int64_t> outcomes, Tally& tally);

  // When the last node finished the last exchange.
  Time now() const { return now_; }

 private:
  using Outcomes = std::span<const std::int64_t>;

  bool transmits(std::int64_t outcome) const { return outcome >= 0 || local_; }
  void count(std::span<const NodeId> workers, Outcomes outcomes, Tally& tally) const;
  bool try_slowest_only(std::uint64_t number, Outcomes outcomes);
  void time_each_message(std::uint64_t number, std::span<const NodeId> workers, Outcomes outcomes);
  template <bool Local>
  Time send(NodeId node, std::int64_t outcome, Time ready, const Time* delays);

  const Topology& topology_;
  Timing timing_;
  Transmitters transmitters_;
  bool local_;
  bool addressed_;
  // Whether a node's messages all leave together and have one latency.
  bool in_step_;
  Time now_ = 0;
  std::vector<Time> clocks_;  // by node, under `local`
  std::vector<Time> ready_;   // by node: when it has computed
  std::vector<Time> left_;    // by node, when `in_step_`: when its last messages left
  // By link, all bits set where the sender is sending. Empty where try_slowest_only cannot apply.
  AlignedVector<std::int8_t> sending_;
  std::uint64_t (*largest_draw_)(Stream, const std::int8_t*, std::size_t);
};

}  // namespace consensim
