#include <consensim/sim/engine/broadcast_counter.hpp>
#include <consensim/sim/links/transmitters.hpp>

namespace consensim {

// There is no branch on whether a node sent, which under censoring cannot be predicted.
void BroadcastCounter::count_each(std::span<const NodeId> workers, Tally& tally) const {
  const std::span<const std::int64_t> payloads = outbox_.payloads();
  const Medium medium = timing_.network().medium;
  const bool local = timing_.network().sync == Sync::local;
  const std::int64_t header = timing_.size_of(0);
  const std::int64_t beacon_size = timing_.size_of(detail::silent);
  const bool by_node = !tally.nodes.empty();
  Traffic total;
  for (const NodeId node : workers) {
    const std::int64_t sent = ~(payloads[node] >> 63);  // all bits set, or none
    const std::int64_t degree = topology_.degree(node);
    const Traffic messages = traffic_of(payloads[node] + header, false, degree, message_medium_);
    const Traffic beacons = traffic_of(beacon_size, true, degree, medium);
    const std::int64_t signals = local ? ~sent : 0;
    const Traffic traffic{.broadcasts = 1 & sent,
                          .messages = messages.messages & sent,
                          .beacons = beacons.beacons & signals,
                          .bits = (messages.bits & sent) | (beacons.bits & signals)};
    total += traffic;
    if (by_node) tally.nodes[node] += traffic;
  }
  tally.uneven = by_node;
  tally.traffic += total;
  tally.fates.delivered += total.messages;
}

void BroadcastCounter::count_alike(Tally& tally) const {
  const std::int64_t bits = timing_.size_of(outbox_.payloads()[0]);
  const bool radio = message_medium_ == Medium::radio;
  const CommonTraffic common{1, radio ? bits : 0, radio ? 0 : bits};
  tally.common += common;
  tally.traffic += common.of(topology_.nodes(), topology_.links());
  tally.fates.delivered += topology_.links();
}

}  // namespace consensim
