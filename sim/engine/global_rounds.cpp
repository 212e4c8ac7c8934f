// Rounds whose exchanges end for all nodes at once: at a barrier, or at a deadline.
#include <consensim/sim/engine/event_rounds.hpp>

namespace consensim {
namespace {

class GlobalRounds : EventRounds {
 public:
  GlobalRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network)
      : EventRounds(setup, behaviour, network),
        network_(network),
        updates_(topology.nodes()),
        snapshot_(new_snapshot()),
        tally_(meter.new_tally()) {
    for (NodeId node = 0; node < topology.nodes(); ++node) snap(node, snapshot_);
  }

  RunResult run() {
    for (std::int64_t iteration = nodes.first_iteration(); !meter.ended(); ++iteration) {
      for (const std::vector<NodeId>& workers : nodes.turns()) exchange(iteration, workers);
      if (network_.sync == Sync::barrier && transport.blockage()) {
        meter.end(Status::stalled, *transport.blockage());
      } else {
        finish(iteration);
      }
    }
    return take_result();
  }

 private:
  // A node that is still computing at a deadline sits out the exchanges until it has finished.
  struct Update {
    enum class Phase { absorbed, computing, computed };
    Phase phase = Phase::absorbed;
    std::int64_t iteration = 0;
  };

  void exchange(std::int64_t iteration, const std::vector<NodeId>& workers) {
    for (const NodeId node : workers) {
      if (updates_[node].phase != Update::Phase::absorbed) continue;
      updates_[node] = {Update::Phase::computing, iteration};
      mailroom.begin_update(node, iteration, now_);
    }
    const bool barrier = network_.sync == Sync::barrier;
    const Time end = barrier ? never : after(now_, network_.period);
    Scheduler& scheduler = transport.scheduler();
    while (!scheduler.empty() && scheduler.next_time() <= end) handle(scheduler.pop());
    if (!barrier) now_ = end;
    take_arrivals();
  }

  void handle(const Event& event) {
    now_ = event.time;
    if (event.kind == Event::Kind::arrival) {
      transport.on_arrival(event, tally_);
      arrivals_.push_back(event);
    } else if (event.kind == Event::Kind::retry) {
      transport.on_retry(event, tally_);
    } else {
      Update& update = updates_[event.subject];
      update.phase = Update::Phase::computed;
      mailroom.post(event.subject, update.iteration, /*beacons=*/false, now_, tally_);
    }
  }

  void take_arrivals() {
    // Changes add up, so one that was overtaken within this exchange must still count.
    if (nodes.traits().messages == Messages::changes) {
      std::ranges::sort(arrivals_, {}, [&](const Event& arrival) {
        return std::pair(transport.parcels().label(arrival.parcel).iteration, arrival.subject);
      });
    }
    for (const Event& arrival : arrivals_) {
      mailroom.take(transport.reverse(arrival.subject), arrival.parcel);
    }
    arrivals_.clear();
  }

  void finish(std::int64_t iteration) {
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      Update& update = updates_[node];
      if (update.phase != Update::Phase::computed) continue;
      update.phase = Update::Phase::absorbed;
      mailroom.absorb(node, update.iteration);
      snap(node, snapshot_);
    }
    const States states{snapshot_.data(), snapshot_.stride()};
    const std::int64_t period = nodes.traits().lattice ? proven_period(states, iteration) : 0;
    meter.record(iteration, now_, tally_, states, gauge.read(states), period);
    tally_.clear();
    if (const auto overload = transport.overload()) meter.end(Status::stalled, *overload);
  }

  // Where messages can be late or lost, a repeat may be chance. A fixed point is proven once every
  // node has heard the unchanged values, and then updated on them and been heard again.
  std::int64_t proven_period(States states, std::int64_t iteration) {
    const std::int64_t period = recurrence.period(states, iteration);
    if (network_.keeps_iterates()) return period;
    if (period != 1) {
      all_heard_ = unlimited;
      return 0;
    }
    const std::int64_t oldest = mailroom.oldest_heard();
    if (oldest > recurrence.last_change()) all_heard_ = std::min(all_heard_, iteration);
    return oldest > all_heard_ ? 1 : 0;
  }

  const Network& network_;
  std::vector<Update> updates_;
  std::vector<Event> arrivals_;
  Rows snapshot_;
  Tally tally_;
  Time now_ = 0;
  std::int64_t all_heard_ = unlimited;
};

}  // namespace

RunResult run_global_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                            const Network& network) {
  return GlobalRounds(setup, behaviour, network).run();
}

}  // namespace consensim
