// Loss on the fast route. Under a barrier and without retransmission, whether a message arrives
// does not depend on when, so it needs no event either.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/links/failures.hpp>
#include <consensim/sim/links/inboxes.hpp>

namespace consensim {

class UntimedLoss {
 public:
  UntimedLoss(const Setup& setup, const Network& network, const RoundNodes& nodes);

  // Takes what these nodes have just sent to the inboxes that it reaches. Returns how many messages
  // were lost.
  std::int64_t deliver(std::span<const NodeId> senders, const Exchange& exchange,
                       std::uint64_t draw);
  // By link, for those messages: all bits set where it arrived.
  std::span<const std::int8_t> arrived() const { return arrived_; }
  Inboxes& inboxes() { return inboxes_; }

 private:
  const Outbox& outbox_;
  Failures failures_;
  Parcels parcels_;
  Inboxes inboxes_;
  std::vector<LinkId> reverse_;
  std::vector<std::int8_t> arrived_;
};

}  // namespace consensim
