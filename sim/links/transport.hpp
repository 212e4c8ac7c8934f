// Carries parcels on the event scheduler, with all that is the same on every medium: delay, loss,
// retransmission, counts and the timeline.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <consensim/sim/links/transmitters.hpp>
#include <consensim/sim/model/tally.hpp>

namespace consensim {

// Where to count what happens to a message of this iteration.
using TallyOf = std::function<Tally&(std::int64_t iteration)>;

class Transport final : Outcomes {
 public:
  Transport(const Setup& setup, const Network& network, Scheduler& scheduler, Timeline& timeline,
            Crashes& crashes, TallyOf tally_of);

  Parcels& parcels() { return parcels_; }
  const Timing& timing() const { return timing_; }
  Time time_alone(NodeId sender, LinkId link, std::int64_t bits) const {
    return late_ ? late_->time_alone(sender, link, bits) : timing_.transmission(link, bits);
  }
  // The link that runs against this one. A node keeps what it hears under its own link back.
  LinkId reverse(LinkId link) const { return reverse_[link]; }

  // Sends a parcel, which the caller gives up, on some links of the node. Each `arrival` event then
  // holds it once. Counts everything but the broadcast.
  void send(NodeId node, LinkSet links, ParcelId parcel, Time now, Tally& tally) {
    try_links(node, links, parcel, 0, now, tally);
  }
  // Whether the scheduler has an event by `limit`, or else one that anybody waits for: a medium's
  // own timers do not count once it has dealt with every try. It may be popped only after this.
  bool has_event(Time limit = never) {
    if (late_) late_->advance(scheduler_, limit);
    if (limit == never) return scheduler_.size() > (reports_owed_ > 0 ? 0 : medium_events_);
    return !scheduler_.empty() && scheduler_.next_time() <= limit;
  }
  // For an event that is `in_transport`.
  void carry_on(const Event& event);
  void on_arrival(const Event& arrival, Tally& tally) {
    const ParcelLabel& label = parcels_.label(arrival.parcel);
    if (counts_received_) {
      tally.usages.add(topology_.receiver(arrival.subject),
                       {.received = timing_.size_of(label.payload)});
    }
    if (label.beacon()) return;
    ++tally.fates.delivered;
    --tally.fates.in_flight;
  }
  // Schedules `timer` for `timer.time` after `now`, and after all that its node has sent has left.
  void schedule_once_drained(Event timer, Time now);

  // When the last try that a crash has cost would have arrived.
  Time last_missed() const { return last_missed_; }
  // Who waits for what, once a message that would be retried has met an outage that never ends.
  const std::optional<std::string>& blockage() const { return blockage_; }
  // Why the run cannot go on, when messages pile up faster than they are carried, or a reliable
  // medium has given one up. `unread` have arrived at nodes that are too busy for them.
  std::optional<std::string> overload(std::size_t unread = 0) const {
    if (blockage_ && network_.medium.reliable) return blockage_;
    if (scheduler_.size() - medium_events_ + reports_owed_ / 2 + unread <= most_under_way_)
      return std::nullopt;
    return describe_overload(unread);
  }

 private:
  // Of one node, on a medium that decides late.
  struct Unsent {
    struct Timer {
      Event event;
      std::uint64_t before;  // it waits for the tries with a lower serial
      std::size_t count;     // of those
    };
    std::size_t count = 0;
    std::vector<Timer> timers;
  };

  void sent(const Try& attempt) override;
  void travel(const Try& attempt) override;
  void decide(const Try& attempt, Failures::Verdict verdict, Time time) override;
  void count(const Try& attempt, NodeId node, const Traffic& traffic) override {
    tally_of_(attempt.iteration).add(node, traffic);
  }
  void count_wire(const Try& attempt, std::int64_t bits) override {
    tally_of_(attempt.iteration).wire_bits += bits;
  }
  void use(const Try& attempt, NodeId node, const Usage& usage) override {
    tally_of_(attempt.iteration).usages.add(node, usage);
  }
  void wake(Time time, std::uint32_t subject, std::uint32_t detail) override {
    ++medium_events_;
    scheduler_.push({time, Event::Kind::medium, subject, 0, detail});
  }

  void try_links(NodeId node, LinkSet links, ParcelId parcel, std::uint32_t attempt, Time now,
                 Tally& tally);
  Failures::Verdict judge(const Try& attempt);
  // Schedules the arrival or the next try, if there is one.
  void end_try(const Try& attempt, Failures::Verdict verdict, Time arrival, Tally& tally);
  void add_span(const Try& attempt, bool arrives, Time arrival);
  void retry(const Try& attempt, std::optional<Time> time);
  void note_blockage(const Try& attempt);
  std::string describe_overload(std::size_t unread) const;

  const Topology& topology_;
  const Network& network_;
  const std::atomic<bool>* interrupt_;
  Scheduler& scheduler_;
  Timeline& timeline_;
  Crashes& crashes_;
  TallyOf tally_of_;
  Timing timing_;
  std::optional<Failures> failures_;
  Parcels parcels_;
  std::vector<LinkId> reverse_;
  std::size_t most_under_way_;
  bool counts_received_;  // for energy, unless the medium does
  Time now_ = 0;          // of the last event that was carried on
  Time last_missed_ = 0;
  std::optional<std::string> blockage_;

  Transmitters transmitters_;
  std::vector<Time> drained_;  // by node: when all that it has sent has left

  std::vector<Unsent> unsent_;
  std::vector<Time> last_arrivals_;  // by link, if the medium is reliable
  std::uint64_t serial_ = 0;
  std::size_t reports_owed_ = 0;
  std::size_t medium_events_ = 0;
  std::unique_ptr<Medium> late_;  // in place of the transmitters
};

}  // namespace consensim
