// Counts an exchange on the fast route without following its messages. Each node must have sent the
// same number of bits to all of its neighbours, or nothing.
#pragma once

#include <span>

#include <consensim/sim/links/timing.hpp>
#include <consensim/sim/model/tally.hpp>
#include <consensim/sim/nodes/outbox.hpp>

namespace consensim {

class BroadcastCounter {
 public:
  BroadcastCounter(const Topology& topology, const Outbox& outbox, const Timing& timing)
      : topology_(topology),
        outbox_(outbox),
        timing_(timing),
        bit_count_(outbox.addressed() ? BitCount::for_each_link
                                      : timing.network().medium.bit_count) {}

  void count_each(std::span<const NodeId> workers, Tally& tally) const;
  // In O(1), when all nodes have sent alike.
  void count_alike(Tally& tally) const;

 private:
  const Topology& topology_;
  const Outbox& outbox_;
  const Timing& timing_;
  BitCount bit_count_;  // even a radio carries addressed messages one by one
};

}  // namespace consensim
