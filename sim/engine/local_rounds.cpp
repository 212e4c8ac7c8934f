// Rounds with no barrier: a node goes on once it has computed and heard from each neighbour that is
// due. Distant nodes may be many iterations apart, so each unfinished one has a frame of its own.
#include <array>

#include <consensim/core/limits.hpp>
#include <consensim/sim/engine/event_rounds.hpp>
#include <consensim/sim/engine/routes.hpp>
#include <consensim/sim/links/early_mail.hpp>

namespace consensim {
namespace {

class LocalRounds : EventRounds {
 public:
  LocalRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network)
      : EventRounds(setup, behaviour, network,
                    [this](std::int64_t iteration) -> Tally& {
                      // An acknowledgement may outlast its iteration.
                      return frame(std::max(iteration, oldest_)).tally;
                    }),
        runners_(topology.nodes(), {.exchange = timetable.first()}),
        early_(topology, world.transport.parcels()),
        oldest_(timetable.first().iteration) {
    frames_.push_back(new_frame());
    charge_start(frames_.front().tally);
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      runners_[node].expected = topology.degree(node);
      for (const NodeId other : topology.neighbours(node)) {
        runners_[node].earlier += goes_before(other, node) ? 1 : 0;
      }
    }
  }

  RunResult run() {
    for (NodeId node = 0; node < topology.nodes(); ++node) advance(node, 0);
    while (!monitor.ended() && world.transport.has_event()) handle(world.scheduler.pop());
    if (!monitor.ended()) {
      monitor.stall(world.blockage("nodes wait for one that is down until the clock's end"));
    }
    return take_result();
  }

 private:
  struct Runner {
    enum class Phase : std::uint8_t { before_turn, computing, listening };

    Exchange exchange;
    Phase phase = Phase::before_turn;
    NodeId expected = 0;  // parcels in this exchange
    // Neighbours whose turn comes before its own, and their arrivals by the parity of the serial.
    NodeId earlier = 0;
    std::array<NodeId, 2> heard_earlier{};
  };

  struct Frame {
    Snapshot snapshot;
    Tally tally;
    NodeId finished = 0;
    Time time = 0;  // at which the last of those did
  };

  bool goes_before(NodeId node, NodeId other) const {
    return timetable.turn_of(node) < timetable.turn_of(other);
  }

  void handle(const Event& event) {
    if (event.kind == Event::Kind::computed) return send(event.subject, event.time);
    if (event.kind == Event::Kind::arrival) return receive(event);
    world.transport.carry_on(event);
  }

  void send(NodeId node, Time now) {
    Runner& runner = runners_[node];
    Tally& tally = frame(runner.exchange.iteration).tally;
    if (restart_if_lost(node, runner.exchange, now, tally)) return compute(node, now);
    mailroom.post(node, runner.exchange, /*beacons=*/true, now, tally);
    runner.phase = Runner::Phase::listening;
    advance(node, now);
  }

  [[gnu::always_inline]] void receive(const Event& arrival) {
    const ParcelLabel& label = world.transport.parcels().label(arrival.parcel);
    Tally& tally = frame(label.iteration).tally;
    const LinkId inbox = world.transport.reverse(arrival.subject);
    const NodeId node = topology.receiver(arrival.subject);
    Runner& runner = runners_[node];
    const bool all =
        early_.put(node, inbox, arrival.parcel, runner.exchange.serial) == runner.expected;
    world.transport.on_arrival(arrival, tally);
    const bool earlier = runner.earlier > 0 && goes_before(topology.receiver(inbox), node);
    if (earlier) ++runner.heard_earlier[label.serial & 1];
    if (all || earlier) advance(node, arrival.time);
  }

  // Takes the node as far as what it has heard allows.
  [[gnu::flatten]] void advance(NodeId node, Time now) {
    Runner& runner = runners_[node];
    const Exchange& exchange = runner.exchange;
    if (runner.phase == Runner::Phase::listening &&
        early_.count(node, exchange.serial) == runner.expected) {
      finish(node, now);
    }
    if (runner.phase != Runner::Phase::before_turn ||
        exchange.iteration > monitor.iteration_limit() ||
        runner.heard_earlier[exchange.serial & 1] < runner.earlier) {
      return;
    }
    // Later neighbours wait for this node, so only the earlier ones' messages can be here.
    if (runner.earlier > 0) take_mail(node);
    if (exchange.iteration - oldest_ >= std::ssize(frames_)) add_frames();
    runner.phase = Runner::Phase::computing;
    compute(node, now);
    if (!timetable.all_always_due()) runner.expected = timetable.expected(node);
  }

  // Makes the call now, and schedules the `computed` event for when its time has passed.
  void compute(NodeId node, Time now) {
    const Exchange& exchange = runners_[node].exchange;
    mailroom.compute(node, node + 1, exchange);
    world.wake(Event::Kind::computed, node,
               time_compute(node, exchange, now, frame(exchange.iteration).tally));
  }

  void take_mail(NodeId node) {
    early_.hand_over(node, runners_[node].exchange.serial, [&](LinkId inbox, ParcelId parcel) {
      mailroom.inboxes().take_newest(inbox, parcel);
    });
  }

  // On a large graph each of these has left the cache since the node's last update.
  [[gnu::always_inline]] void prefetch(NodeId node) {
    const std::int64_t iteration = runners_[node].exchange.iteration;
    frame(iteration + 1).tally.prefetch(node);
    frame(iteration).snapshot.prefetch(node);
    nodes.prefetch(node);
  }

  void finish(NodeId node, Time now) {
    Runner& runner = runners_[node];
    prefetch(node);
    Frame& current = frame(runner.exchange.iteration);
    // Such a node has forgotten what it sent, so it has nothing to absorb into.
    const bool restarted = restart_if_lost(node, runner.exchange, now, current.tally);
    take_mail(node);
    const Exchange done = std::exchange(runner.exchange, timetable.after(runner.exchange));
    runner.phase = Runner::Phase::before_turn;
    runner.heard_earlier[done.serial & 1] = 0;
    early_.forget(node, done.serial);

    if (!restarted) mailroom.absorb(node, node + 1, done);
    const Time end = restarted ? now : time_absorb(node, done, now, current.tally);
    if (world.crashes.is_forever(end)) return;
    current.time = std::max(current.time, end);
    if (!done.last()) return;
    current.snapshot.take(node, nodes.states());
    if (++current.finished == topology.nodes()) record(current);
  }

  [[gnu::noinline]] void record(Frame& full) {
    const States states = nodes.judged(full.snapshot.states());
    const std::int64_t period = nodes.traits().lattice ? recurrence.period(states, oldest_) : 0;
    monitor.record(oldest_++, full.time, full.tally, states,
                   gauge.read(states, world.crashes.all_working(full.time)), period);
    full.tally.clear();
    full.finished = 0;
    full.time = 0;
  }

  // The frames are a ring whose size is a power of two.
  Frame& frame(std::int64_t iteration) { return frames_[iteration & last_frame_]; }
  Frame new_frame() const { return {new_snapshot(), monitor.new_tally()}; }

  [[gnu::noinline]] void add_frames() {
    const std::int64_t size = 2 * std::ssize(frames_);
    const double frame_bytes =
        (8.0 * nodes.watched() + sizeof(Traffic) + sizeof(Work)) * topology.nodes();
    limits::require_memory(
        2 * frame_bytes * static_cast<double>(size), "network.sync",
        "following nodes that are " + std::to_string(size / 2) + " iterations apart");
    std::vector<Frame> larger(size);
    for (std::int64_t iteration = oldest_; iteration < oldest_ + size; ++iteration) {
      larger[iteration & (size - 1)] =
          iteration < oldest_ + size / 2 ? std::move(frame(iteration)) : new_frame();
    }
    frames_ = std::move(larger);
    last_frame_ = size - 1;
  }

  std::vector<Runner> runners_;
  EarlyMail early_;
  std::vector<Frame> frames_;
  std::int64_t last_frame_ = 0;
  std::int64_t oldest_;  // the first iteration that some node has not finished
};

}  // namespace

RunResult run_local_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                           const Network& network) {
  return LocalRounds(setup, behaviour, network).run();
}

}  // namespace consensim
