#include <consensim/sim/links/untimed_loss.hpp>

namespace consensim {

UntimedLoss::UntimedLoss(const Setup& setup, const Network& network, const RoundNodes& nodes)
    : outbox_(nodes.outbox()),
      failures_(setup, network),
      parcels_(make_parcels(setup, network)),
      inboxes_(setup.topology, nodes.traits(), parcels_),
      reverse_(setup.topology.reverse_links()),
      arrived_(setup.topology.links()) {}

[[gnu::flatten]] std::int64_t UntimedLoss::deliver(std::span<const NodeId> senders,
                                                   const Exchange& exchange, std::uint64_t draw) {
  const bool known = failures_.judge_all(draw, arrived_);
  std::int64_t lost = 0;
  const auto transmit = [&](NodeId node, LinkSet links, std::int64_t payload,
                            const double* values) {
    const ParcelId parcel =
        parcels_.make({exchange.iteration, exchange.serial, draw, payload}, values);
    parcels_.hold(parcel, links.size());
    links.for_each([&](LinkId link) {
      if (!known)
        arrived_[link] =
            failures_.judge(node, link, draw, 0, 0) == Failures::Verdict::arrives ? -1 : 0;
      if (arrived_[link] != 0) return inboxes_.take(reverse_[link], parcel);
      ++lost;
      parcels_.release(parcel);
    });
    parcels_.release(parcel);
  };
  for (const NodeId node : senders) {
    outbox_.for_each_transmission(node, /*beacons=*/false,
                                  [&](auto... message) { transmit(node, message...); });
  }
  return lost;
}

}  // namespace consensim
