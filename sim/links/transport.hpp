// Carries parcels over links on the event scheduler: queueing, delay, loss and retransmission.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <consensim/sim/engine/scheduler.hpp>
#include <consensim/sim/links/failures.hpp>
#include <consensim/sim/links/parcels.hpp>
#include <consensim/sim/links/transmitters.hpp>
#include <consensim/sim/measure/tally.hpp>
#include <consensim/sim/measure/timeline.hpp>

namespace consensim {

class Transport {
 public:
  Transport(const Setup& setup, const Network& network, Scheduler& scheduler, Timeline& timeline);

  Parcels& parcels() { return parcels_; }
  const Timing& timing() const { return timing_; }
  const Transmitters& transmitters() const { return transmitters_; }
  // The link that runs against this one. A node keeps what it hears under its own link back.
  LinkId reverse(LinkId link) const { return reverse_[link]; }

  // Sends a parcel, which the caller gives up, on some links of the node. Each `arrival` event then
  // holds it once. Counts everything but the broadcast.
  void send(NodeId node, LinkSet links, ParcelId parcel, Time now, Tally& tally) {
    try_links(node, links, parcel, 0, now, tally);
  }
  void on_retry(const Event& retry, Tally& tally);
  void on_arrival(const Event& arrival, Tally& tally) {
    if (parcels_.label(arrival.parcel).beacon()) return;
    ++tally.fates.delivered;
    --tally.fates.in_flight;
  }

  // Who waits for what, once a message that would be retried has met an outage that never ends.
  const std::optional<std::string>& blockage() const { return blockage_; }
  // Why the run cannot go on, when messages pile up faster than they are carried.
  // `unread` have arrived at nodes that are too busy for them.
  std::optional<std::string> overload(std::size_t unread = 0) const {
    if (scheduler_.size() + unread <= most_under_way_) return std::nullopt;
    return describe_overload(unread);
  }

 private:
  void try_links(NodeId node, LinkSet links, ParcelId parcel, std::uint32_t attempt, Time now,
                 Tally& tally);
  // For a try that may be lost or go on the timeline. Returns whether it arrives.
  bool follow(NodeId node, const Event& arrival, Time start, Time left);
  std::string describe_overload(std::size_t unread) const;
  void lose(NodeId node, Event retry, Failures::Verdict verdict);

  const Topology& topology_;
  const Network& network_;
  const std::atomic<bool>* interrupt_;
  Scheduler& scheduler_;
  Timeline& timeline_;
  Timing timing_;
  Transmitters transmitters_;
  std::optional<Failures> failures_;
  Parcels parcels_;
  std::vector<LinkId> reverse_;
  std::size_t most_under_way_;
  std::optional<std::string> blockage_;
};

}  // namespace consensim
