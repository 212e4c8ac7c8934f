// Counts an exchange on the fast route without following its messages.
#include <consensim/sim/engine/round_clock.hpp>

namespace consensim {
namespace {

// Adds traffic_at(node, sent) for each worker, with all bits of `sent` set or none. A branch on it
// could not be predicted under censoring.
Traffic count_nodes(std::span<const NodeId> workers, std::span<const std::int64_t> payloads,
                    Tally& tally, auto traffic_at) {
  Traffic* const by_node = tally.nodes.empty() ? nullptr : tally.nodes.data();
  Traffic total;
  for (const NodeId node : workers) {
    const Traffic traffic = traffic_at(node, ~(payloads[node] >> 63));
    total += traffic;
    if (by_node != nullptr) by_node[node] += traffic;
  }
  tally.uneven = by_node != nullptr;
  tally.traffic += total;
  return total;
}

}  // namespace

void RoundClock::count_each(std::span<const NodeId> workers, Tally& tally) const {
  const std::span<const std::int64_t> payloads = outbox_.payloads();
  const std::int64_t header = timing_.size_of(0);
  const auto messages = [&](NodeId node, std::int64_t sent) {
    const Traffic all =
        traffic_of(payloads[node] + header, false, topology_.degree(node), bit_count_);
    return Traffic{
        .broadcasts = 1 & sent, .messages = all.messages & sent, .bits = all.bits & sent};
  };
  tally.fates.delivered += count_nodes(workers, payloads, tally, messages).messages;

  const Network& network = timing_.network();
  if (network.sync != Sync::local) return;
  const std::int64_t beacon_size = timing_.size_of(detail::silent);
  count_nodes(workers, payloads, tally, [&](NodeId node, std::int64_t sent) {
    const Traffic all =
        traffic_of(beacon_size, true, topology_.degree(node), network.medium.bit_count);
    return Traffic{.beacons = all.beacons & ~sent, .bits = all.bits & ~sent};
  });
}

void RoundClock::count_alike(Tally& tally) const {
  const std::int64_t bits = timing_.size_of(outbox_.payloads()[0]);
  const bool once = bit_count_ == BitCount::once;
  const CommonTraffic common{1, once ? bits : 0, once ? 0 : bits};
  tally.common += common;
  tally.traffic += common.of(topology_.nodes(), topology_.links());
  tally.fates.delivered += topology_.links();
}

}  // namespace consensim
