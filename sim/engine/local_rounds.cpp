// Rounds with no barrier: a node goes on once it has computed and heard from each neighbour.
//
// Neighbours are at most one iteration apart, so what arrives early is kept by the parity of its
// iteration. Distant nodes may be many apart, so each unfinished iteration has a frame of its own.
#include <array>

#include <consensim/core/limits.hpp>
#include <consensim/sim/engine/event_rounds.hpp>

namespace consensim {
namespace {

class LocalRounds : EventRounds {
 public:
  LocalRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network)
      : EventRounds(setup, behaviour, network),
        runners_(topology.nodes(), {.iteration = nodes.first_iteration()}),
        waiting_(topology.links(), {none, none}),
        oldest_(nodes.first_iteration()) {
    frames_.push_back(new_frame());
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      for (const NodeId other : topology.neighbours(node)) {
        runners_[node].earlier += goes_before(other, node) ? 1 : 0;
      }
    }
  }

  RunResult run() {
    for (NodeId node = 0; node < topology.nodes(); ++node) advance(node, 0);
    Scheduler& scheduler = transport.scheduler();
    while (!meter.ended() && !scheduler.empty()) handle(scheduler.pop());
    if (!meter.ended()) meter.end(Status::stalled, transport.blockage().value());
    return take_result();
  }

 private:
  static constexpr ParcelId none = ~ParcelId{0};

  struct Runner {
    enum class Phase : std::uint8_t { before_turn, computing, listening };

    std::int64_t iteration = 0;
    Phase phase = Phase::before_turn;
    NodeId earlier = 0;  // neighbours whose turn comes before its own
    // By the parity of the iteration: arrivals from those, and from all neighbours.
    std::array<NodeId, 2> heard_earlier{};
    std::array<NodeId, 2> heard{};
  };

  struct Frame {
    Rows snapshot;
    Tally tally;
    NodeId finished = 0;
  };

  bool goes_before(NodeId node, NodeId other) const {
    return nodes.turn_of(node) < nodes.turn_of(other);
  }

  void handle(const Event& event) {
    if (event.kind == Event::Kind::computed) {
      Runner& runner = runners_[event.subject];
      mailroom.post(event.subject, runner.iteration, /*beacons=*/true, event.time,
                    frame(runner.iteration).tally);
      runner.phase = Runner::Phase::listening;
      return advance(event.subject, event.time);
    }
    const std::int64_t iteration = transport.parcels().label(event.parcel).iteration;
    if (event.kind == Event::Kind::retry) return transport.on_retry(event, frame(iteration).tally);

    transport.on_arrival(event, frame(iteration).tally);
    const LinkId inbox = transport.reverse(event.subject);
    const NodeId node = topology.receiver(event.subject);
    Runner& runner = runners_[node];
    waiting_[inbox][iteration & 1] = event.parcel;
    const bool all = ++runner.heard[iteration & 1] == topology.degree(node);
    const bool earlier = runner.earlier > 0 && goes_before(topology.receiver(inbox), node);
    if (earlier) ++runner.heard_earlier[iteration & 1];
    if (all || earlier) advance(node, event.time);
  }

  // Takes the node as far as what it has heard allows.
  void advance(NodeId node, Time now) {
    Runner& runner = runners_[node];
    if (runner.phase == Runner::Phase::listening &&
        runner.heard[runner.iteration & 1] == topology.degree(node)) {
      finish(node, now);
    }
    if (runner.phase != Runner::Phase::before_turn || runner.iteration > meter.iteration_limit() ||
        runner.heard_earlier[runner.iteration & 1] < runner.earlier) {
      return;
    }
    // Later neighbours wait for this node, so only the earlier ones' messages can be here.
    if (runner.earlier > 0) take_waiting(node);
    if (runner.iteration - oldest_ >= std::ssize(frames_)) add_frames();
    runner.phase = Runner::Phase::computing;
    mailroom.begin_update(node, runner.iteration, now);
  }

  void take_waiting(NodeId node) {
    const std::int64_t parity = runners_[node].iteration & 1;
    for (LinkId inbox = topology.first_link(node); inbox < topology.first_link(node + 1); ++inbox) {
      const ParcelId parcel = std::exchange(waiting_[inbox][parity], none);
      if (parcel != none) mailroom.take(inbox, parcel);
    }
  }

  void finish(NodeId node, Time now) {
    take_waiting(node);
    Runner& runner = runners_[node];
    const std::int64_t iteration = runner.iteration++;
    runner.phase = Runner::Phase::before_turn;
    runner.heard[iteration & 1] = runner.heard_earlier[iteration & 1] = 0;
    mailroom.absorb(node, iteration);

    Frame& current = frame(iteration);
    snap(node, current.snapshot);
    if (++current.finished < topology.nodes()) return;
    const States states{current.snapshot.data(), current.snapshot.stride()};
    const std::int64_t period = nodes.traits().lattice ? recurrence.period(states, iteration) : 0;
    meter.record(iteration, now, current.tally, states, gauge.read(states), period);
    current.tally.clear();
    current.finished = 0;
    ++oldest_;
  }

  // The frames are a ring whose size is a power of two.
  Frame& frame(std::int64_t iteration) { return frames_[iteration & (frames_.size() - 1)]; }
  Frame new_frame() const { return {new_snapshot(), meter.new_tally()}; }

  void add_frames() {
    const std::int64_t size = 2 * std::ssize(frames_);
    const double frame_bytes = (8.0 * nodes.watched() + sizeof(Traffic)) * topology.nodes();
    limits::require_memory(
        2 * frame_bytes * static_cast<double>(size), "network.sync",
        "following nodes that are " + std::to_string(size / 2) + " iterations apart");
    std::vector<Frame> larger(size);
    for (std::int64_t iteration = oldest_; iteration < oldest_ + size; ++iteration) {
      larger[iteration & (size - 1)] =
          iteration < oldest_ + size / 2 ? std::move(frame(iteration)) : new_frame();
    }
    frames_ = std::move(larger);
  }

  std::vector<Runner> runners_;
  std::vector<std::array<ParcelId, 2>> waiting_;  // by inbox and parity
  std::vector<Frame> frames_;
  std::int64_t oldest_;  // the first iteration that some node has not finished
};

}  // namespace

RunResult run_local_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                           const Network& network) {
  return LocalRounds(setup, behaviour, network).run();
}

}  // namespace consensim
