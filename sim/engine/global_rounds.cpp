// Rounds whose exchanges end for all nodes at once: at a barrier, or at a deadline.
#include <consensim/sim/engine/event_rounds.hpp>
#include <consensim/sim/engine/routes.hpp>

namespace consensim {
namespace {

class GlobalRounds : EventRounds {
 public:
  GlobalRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network)
      : EventRounds(setup, behaviour, network, [this](std::int64_t) -> Tally& { return tally_; }),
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
      }
      if (monitor.ended()) break;
      absorb();
      if (exchange.last()) record(exchange.iteration);
      if (const auto overload = world.transport.overload()) monitor.stall(*overload);
    }
    return take_result();
  }

 private:
  // A node that is still computing at a deadline, or is down, sits out the exchanges until it can
  // go on. It then makes the rest of its iteration's, one in each, and joins the next that begins.
  struct Member {
    enum class Phase { absorbed, computing, paused, computed };
    Phase phase = Phase::absorbed;
    Exchange exchange;  // its own last one
    Time ready = 0;     // when it will have computed
  };

  void take_turn(const Exchange& exchange, const std::vector<NodeId>& workers) {
    if (world.crashes.any()) take_back_nodes(exchange);
    const bool barrier = network_.sync == Sync::barrier;
    const Time end = barrier ? never : after(now_, network_.period);
    callers_.clear();
    for (const NodeId node : workers) {
      Member& member = members_[node];
      const bool midway = !member.exchange.last();
      if (member.phase != Member::Phase::absorbed || !(midway || exchange.first())) continue;
      if (!working(node)) continue;
      member.exchange = midway ? timetable.after(member.exchange) : exchange;
      callers_.push_back(node);
    }
    call_together(&Mailroom::compute);
    const Time start = now_;
    Time last_crash = now_;
    for (const NodeId node : callers_) {
      Member& member = members_[node];
      member.ready = time_compute(node, member.exchange, now_, tally_);
      if (!await(node)) last_crash = std::max(last_crash, next_crash(node));
    }
    while (world.transport.has_event(end)) handle(world.scheduler.pop());
    now_ = barrier ? std::max(now_, last_crash) : end;
    // If all that was sent went to nodes that are down, the clock would stop and they never return.
    if (now_ == start) now_ = std::max(now_, world.transport.last_missed());
    take_arrivals();
  }

  // Makes one call for each stretch of the `callers_` that are in the same exchange.
  void call_together(Work (Mailroom::*call)(NodeId, NodeId, const Exchange&)) {
    for (std::size_t i = 0; i < callers_.size();) {
      const NodeId first = callers_[i];
      const Exchange& exchange = members_[first].exchange;
      NodeId last = first;
      for (; i < callers_.size() && callers_[i] == last &&
             members_[last].exchange.serial == exchange.serial;
           ++i) {
        ++last;
      }
      (mailroom.*call)(first, last, exchange);
    }
  }

  bool working(NodeId node) { return world.crashes.working(node, now_); }
  Time next_crash(NodeId node) { return world.crashes.next(node, now_).from; }

  // Schedules the end of the node's compute. Returns false if it will go down before that, in which
  // case nobody waits for it from then on.
  bool await(NodeId node) {
    Member& member = members_[node];
    const Time crash = next_crash(node);
    const bool pauses = crash <= member.ready && crash != never;
    member.phase = pauses ? Member::Phase::paused : Member::Phase::computing;
    if (pauses) return false;
    world.scheduler.push(
        {.time = std::max(now_, member.ready), .kind = Event::Kind::computed, .subject = node});
    return true;
  }

  void take_back_nodes(const Exchange& exchange) {
    const Time first_up = world.crashes.first_up(now_);
    if (first_up == never && now_ != never)
      return monitor.stall("every node is down, and none returns");
    if (network_.sync == Sync::barrier) now_ = first_up;
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      if (restart_if_lost(node, exchange, now_, tally_)) {
        members_[node] = {};
        snapshot_.take(node, nodes.states());
      } else if (members_[node].phase == Member::Phase::paused && working(node)) {
        await(node);
      }
    }
  }

  void handle(const Event& event) {
    now_ = std::max(now_, event.time);  // a medium may have timers left from before
    if (event.kind == Event::Kind::arrival) {
      world.transport.on_arrival(event, tally_);
      arrivals_.push_back(event);
    } else if (event.in_transport()) {
      world.transport.carry_on(event);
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
      mailroom.inboxes().take(transport.reverse(arrival.subject), arrival.parcel);
    }
    arrivals_.clear();
  }

  void absorb() {
    finished_ = std::max(finished_, now_);
    callers_.clear();
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      if (members_[node].phase == Member::Phase::computed && working(node))
        callers_.push_back(node);
    }
    call_together(&Mailroom::absorb);
    for (const NodeId node : callers_) {
      Member& member = members_[node];
      member.phase = Member::Phase::absorbed;
      const Time end = time_absorb(node, member.exchange, now_, tally_);
      finished_ = std::max(finished_, std::min(end, next_crash(node)));
      if (member.exchange.last()) snapshot_.take(node, nodes.states());
    }
  }

  void record(std::int64_t iteration) {
    const States states = nodes.judged(snapshot_.states());
    const std::int64_t period = nodes.traits().lattice ? proven_period(states, iteration) : 0;
    monitor.record(iteration, finished_, tally_, states,
                   gauge.read(states, world.crashes.all_working(now_)), period);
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
    const std::int64_t oldest = mailroom.inboxes().oldest_heard();
    if (oldest > recurrence.last_change()) all_heard_ = std::min(all_heard_, iteration);
    return oldest > all_heard_ ? 1 : 0;
  }

  const Network& network_;
  std::vector<Member> members_;
  std::vector<NodeId> callers_;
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
