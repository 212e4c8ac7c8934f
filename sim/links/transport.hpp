// Carries parcels over links on the event scheduler: queueing, delay, loss and retransmission.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <consensim/sim/links/failures.hpp>
#include <consensim/sim/links/shared_medium.hpp>
#include <consensim/sim/links/transmitters.hpp>
#include <consensim/sim/model/tally.hpp>
#include <consensim/sim/model/timeline.hpp>
#include <consensim/sim/nodes/crashes.hpp>

namespace consensim {

class Transport {
 public:
  // `crashes` is null where there are none.
  Transport(const Setup& setup, const Network& network, Scheduler& scheduler, Timeline& timeline,
            Crashes* crashes);

  Parcels& parcels() { return parcels_; }
  const Timing& timing() const { return timing_; }
  // The link that runs against this one. A node keeps what it hears under its own link back.
  LinkId reverse(LinkId link) const { return reverse_[link]; }

  // Sends a parcel, which the caller gives up, on some links of the node. Each `arrival` event then
  // holds it once. Counts everything but the broadcast.
  void send(NodeId node, LinkSet links, ParcelId parcel, Time now, Tally& tally) {
    try_links(node, links, parcel, 0, now, tally);
  }
  // Must be called before each event is taken from the scheduler, up to `limit`.
  void advance(Time limit) {
    if (shared_) shared_->advance(limit);
  }
  // For an event that is `in_transport`.
  void carry_on(const Event& event, Tally& tally);
  void on_arrival(const Event& arrival, Tally& tally) {
    if (parcels_.label(arrival.parcel).beacon()) return;
    ++tally.fates.delivered;
    --tally.fates.in_flight;
  }
  // Schedules `timer` for `timer.time` after `now`, and after all that its node has sent has left.
  void schedule_once_drained(Event timer, Time now);

  // When the last try that a crash has cost would have arrived.
  Time last_missed() const { return last_missed_; }
  // Who waits for what, once a message that would be retried has met an outage that never ends.
  const std::optional<std::string>& blockage() const { return blockage_; }
  // Why the run cannot go on, when messages pile up faster than they are carried.
  // `unread` have arrived at nodes that are too busy for them.
  std::optional<std::string> overload(std::size_t unread = 0) const {
    if (scheduler_.size() + (shared_ ? shared_->size() : 0) + unread <= most_under_way_) {
      return std::nullopt;
    }
    return describe_overload(unread);
  }

 private:
  void try_links(NodeId node, LinkSet links, ParcelId parcel, std::uint32_t attempt, Time now,
                 Tally& tally);
  Event arrival_of(const Try& attempt, Time delay) const {
    return {after(after(attempt.left, timing_.latency(attempt.link)), delay), Event::Kind::arrival,
            attempt.link, attempt.parcel, attempt.attempt};
  }
  // For a try that may be lost or go on the timeline.
  void follow(const Try& attempt, Time delay, Tally& tally);
  // The downtime, of either end, that the try falls victim to.
  std::optional<Downtime> crash_met(const Try& attempt, Time arrival);
  void retry_after_loss(const Try& attempt, Failures::Verdict verdict);
  void retry_after_crash(Event retry, const Downtime& downtime);
  std::string describe_overload(std::size_t unread) const;

  const Topology& topology_;
  const Network& network_;
  const std::atomic<bool>* interrupt_;
  Scheduler& scheduler_;
  Timeline& timeline_;
  Crashes* crashes_;
  bool resends_after_crashes_;
  Timing timing_;
  Transmitters transmitters_;
  std::optional<SharedMedium> shared_;
  std::optional<Failures> failures_;
  Parcels parcels_;
  std::vector<LinkId> reverse_;
  std::size_t most_under_way_;
  Time last_missed_ = 0;
  std::optional<std::string> blockage_;
};

}  // namespace consensim
