// The clock of the fast route, advanced by max and plus. It gives the same nanosecond as the event
// scheduler, because both take their durations from Timing and Processors.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/links/transmitters.hpp>
#include <consensim/sim/model/tally.hpp>
#include <consensim/sim/nodes/outbox.hpp>
#include <consensim/sim/nodes/processors.hpp>

namespace consensim {

class RoundClock {
 public:
  // Nodes that have computed together. What they sent is in the outbox.
  struct Turn {
    std::uint64_t draw = 0;
    bool opens_iteration = false;  // so that it takes their `compute` time
    std::span<const NodeId> workers;
    std::span<const Work> work;  // by node; may be empty unless it is priced
    // By link: all bits set, or none if lost. Empty without loss.
    std::span<const std::int8_t> arrives;
  };

  RoundClock(const Setup& setup, const Network& network, const Outbox& outbox);

  // Times the turn, and counts its traffic as delivered.
  void take_turn(const Turn& turn, Tally& tally);
  // Every node does its work and goes straight on.
  void charge(std::span<const Work> work);

  // When the last node has finished all of that.
  Time now() const { return now_; }

 private:
  struct Payloads {
    std::int64_t busiest = 0;
    std::int64_t smallest = 0;  // of those that are sent
  };

  // Those that return a Time return the latest that they met.
  Time compute(const Turn& turn);
  Time transmit_each(const Turn& turn, Tally& tally);
  // The rest is for the common case, in which each node sends the same to all or is silent.
  void count_each(std::span<const NodeId> workers, Tally& tally) const;
  void count_alike(Tally& tally) const;  // in O(1), when all have sent alike
  Payloads mark_senders();
  bool try_slowest_only(const Turn& turn, bool alike);
  // Over all links, or those marked in `sending_`.
  Time longest_delay(std::uint64_t draw, bool of_all) const;
  bool drop_the_lost(const Turn& turn);
  Time time_broadcasts(const Turn& turn);
  template <bool Local>
  Time broadcast(NodeId node, const Time* delays);

  const Topology& topology_;
  const Outbox& outbox_;
  Processors processors_;
  Timing timing_;
  Transmitters transmitters_;
  BitCount bit_count_;  // even a radio carries addressed messages one by one
  bool local_;
  // Whether a node's messages, if of one size, all leave together and have one latency.
  bool in_step_;
  Time now_ = 0;
  Time barrier_ = 0;     // the last; stays 0 under `local`
  Time busy_until_ = 0;  // with lost messages, for which no barrier waits
  // By node: when it can go on. Empty where all go on from the barrier.
  std::vector<Time> clocks_;
  bool only_delays_differ_;  // among the messages of one size in an exchange
  std::vector<Time> ready_;  // by node: when it has computed
  std::vector<Time> left_;   // by node, when `in_step_`: when its last messages left
  // By link, all bits set where the sender is sending. Empty until some are not.
  AlignedVector<std::int8_t> sending_;
};

}  // namespace consensim
