// Rounds whose exchanges end for all nodes at once: at a barrier, or at a deadline.
#include <consensim/sim/engine/event_rounds.hpp>
#include <consensim/sim/engine/routes.hpp>

namespace consensim {
namespace {

class GlobalRounds : EventRounds {
 public:
  GlobalRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network)
      : EventRounds(setup, behaviour, network),
        network_(network),
        members_(topology.nodes()),
        snapshot_(new_snapshot()),
        tally_(monitor.new_tally()) {
    arrivals_.reserve(topology.links());
    snapshot_.take_all(nodes.states());
    charge_start(tally_);
  }

  RunResult run() {
    for (Exchange exchange = timetable.first(); !monitor.ended();
         exchange = timetable.after(exchange)) {
      for (const std::vector<NodeId>& workers : timetable.turns()) take_turn(exchange, workers);
      if (network_.sync == Sync::barrier && world.transport.blockage()) {
        monitor.stall(*world.transport.blockage());
        break;
      }
      absorb();
      if (exchange.last()) record(exchange.iteration);
      if (const auto overload = world.transport.overload()) monitor.stall(*overload);
    }
    return take_result();
  }

 private:
  // A node that is still computing at a deadline sits out the exchanges until it has finished. It
  // then makes the rest of its iteration's, one in each period, and joins the next that begins.
  struct Member {
    enum class Phase { absorbed, computing, computed };
    Phase phase = Phase::absorbed;
    Exchange exchange;  // its own last one
  };

  void take_turn(const Exchange& exchange, const std::vector<NodeId>& workers) {
    for (const NodeId node : workers) {
      Member& member = members_[node];
      const bool midway = !member.exchange.last();
      if (member.phase != Member::Phase::absorbed || !(midway || exchange.first())) continue;
      member = {Member::Phase::computing, midway ? timetable.after(member.exchange) : exchange};
      begin_exchange(node, member.exchange, now_, tally_);
    }
    const bool barrier = network_.sync == Sync::barrier;
    const Time end = barrier ? never : after(now_, network_.period);
    Scheduler& scheduler = world.scheduler;
    while (!scheduler.empty() && scheduler.next_time() <= end) handle(scheduler.pop());
    if (!barrier) now_ = end;
    take_arrivals();
  }

  void handle(const Event& event) {
    now_ = event.time;
    if (event.kind == Event::Kind::arrival) {
      world.transport.on_arrival(event, tally_);
      arrivals_.push_back(event);
    } else if (event.kind == Event::Kind::retry) {
      world.transport.on_retry(event, tally_);
    } else {
      Member& member = members_[event.subject];
      member.phase = Member::Phase::computed;
      mailroom.post(event.subject, member.exchange, /*beacons=*/false, now_, tally_);
    }
  }

  void take_arrivals() {
    Transport& transport = world.transport;
    // Changes add up, so one that was overtaken within this exchange must still count.
    if (nodes.traits().messages == Messages::changes) {
      std::ranges::sort(arrivals_, {}, [&](const Event& arrival) {
        return std::pair(transport.parcels().label(arrival.parcel).serial, arrival.subject);
      });
    }
    for (const Event& arrival : arrivals_) {
      mailroom.take(transport.reverse(arrival.subject), arrival.parcel);
    }
    arrivals_.clear();
  }

  void absorb() {
    finished_ = std::max(finished_, now_);
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      Member& member = members_[node];
      if (member.phase != Member::Phase::computed) continue;
      member.phase = Member::Phase::absorbed;
      finished_ = std::max(finished_, end_exchange(node, member.exchange, now_, tally_));
      if (member.exchange.last()) snapshot_.take(node, nodes.states());
    }
  }

  void record(std::int64_t iteration) {
    const States states = snapshot_.states();
    const std::int64_t period = nodes.traits().lattice ? proven_period(states, iteration) : 0;
    monitor.record(iteration, finished_, tally_, states, gauge.read(states), period);
    tally_.clear();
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
  std::vector<Member> members_;
  std::vector<Event> arrivals_;
  Snapshot snapshot_;
  Tally tally_;
  Time now_ = 0;
  Time finished_ = 0;  // when the last node has absorbed
  std::int64_t all_heard_ = unlimited;
};

}  // namespace

RunResult run_global_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                            const Network& network) {
  return GlobalRounds(setup, behaviour, network).run();
}

}  // namespace consensim
