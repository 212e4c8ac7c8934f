// Carries parcels over links on the event scheduler: queueing, delay, loss and retransmission.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <consensim/sim/engine/scheduler.hpp>
#include <consensim/sim/links/failures.hpp>
#include <consensim/sim/links/parcels.hpp>
#include <consensim/sim/links/timing.hpp>
#include <consensim/sim/measure/meter.hpp>

namespace consensim {

class Transport {
 public:
  // `size` is that of a parcel's values.
  Transport(const Setup& setup, const Network& network, int size);

  Scheduler& scheduler() { return scheduler_; }
  Parcels& parcels() { return parcels_; }
  const Timing& timing() const { return timing_; }
  const Transmitters& transmitters() const { return transmitters_; }
  // The link that runs against this one. A node keeps what it hears under its own link back.
  LinkId reverse(LinkId link) const { return reverse_[link]; }

  // Schedules the `computed` event of an update that begins at `now`.
  void compute(NodeId node, std::int64_t iteration, Time now, Time duration);

  // Sends a parcel, which the caller gives up, on the node's links from `first` up to `last`. Each
  // `arrival` event then holds it once. Counts everything but the broadcast.
  void send(NodeId node, LinkId first, LinkId last, ParcelId parcel, Time now, Tally& tally) {
    try_links(node, first, last, parcel, 0, now, tally);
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
  std::optional<std::string> overload() const;

  std::vector<Span> take_timeline() { return std::move(timeline_); }

 private:
  void try_links(NodeId node, LinkId first, LinkId last, ParcelId parcel, std::uint32_t attempt,
                 Time now, Tally& tally);
  void lose(NodeId node, Event retry, Failures::Verdict verdict);
  bool recording() const { return std::ssize(timeline_) < options_.record.events; }

  const Topology& topology_;
  const Network& network_;
  const RunOptions& options_;
  Timing timing_;
  Transmitters transmitters_;
  std::optional<Failures> failures_;
  Scheduler scheduler_;
  Parcels parcels_;
  std::vector<LinkId> reverse_;
  std::optional<std::string> blockage_;
  std::vector<Span> timeline_;
};

}  // namespace consensim
