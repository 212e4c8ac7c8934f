// The distributed coordination function of IEEE 802.11, without RTS and CTS. A node counts down a
// random number of idle units, and the count freezes while the channel is busy.
#include <consensim/sim/media/radios/air.hpp>

namespace consensim {
namespace {

// The standard's time to detect a preamble.
constexpr Time detection_time = 4'000;

// Only the lowest rate, with its strong code, can be read beside one other signal.
Interference ofdm(double rate) {
  constexpr double lowest_rate = 6e6;
  constexpr double survival = 0.18;  // over this many bits
  constexpr double bits = 8 * 1458;
  Interference result{.detection = detection_time};
  result.harm.fill(1);
  result.harm[0] = 0;
  if (rate <= lowest_rate) result.harm[1] = -math::log(survival) / bits * rate / 1e9;
  return result;
}

class Dcf final : public Medium {
 public:
  Dcf(const MediumContext& context, const Radio& radio, const DcfRules& rules)
      : Medium(context),
        radio_(radio),
        rules_(rules),
        outgoing_(context, radio_),
        air_(context, radio_, outgoing_, ofdm(radio.rate)),
        stations_(topology.nodes(), {.window = rules.min_window}),
        answers_(topology.nodes()) {
    const Stream draws = context.setup.noise("backoff");
    for (NodeId node = 0; node < topology.nodes(); ++node)
      stations_[node].random = Random(draws.child(node));
  }

  void take(const Try& each, LinkSet links, std::span<Departure> /*departures*/) override {
    outgoing_.add(each, links);
    Station& station = stations_[each.sender];
    if (station.phase != Phase::idle) return;
    // With no backoff left from its last frame, it needs none if the channel stays idle for a DIFS.
    const Time now = each.handed_over;
    if (due(station) <= now) station.units = 0;
    if (station.units == 0 && after(now, rules_.difs) < station.counts_from) {
      draw_backoff(station);
    } else if (station.units == 0) {
      station.counts_from = after(now, rules_.difs);
      station.skips_backoff = true;
    }
    contend(each.sender, now);
  }

  Time time_alone(NodeId /*sender*/, LinkId /*link*/, std::int64_t bits) const override {
    const std::int64_t bytes = Radio::bytes_in(bits);
    const Time access = rules_.difs + rules_.min_window * rules_.backoff_unit / 2;
    return round_to_time(static_cast<double>(radio_.frames_for(bytes)) *
                         static_cast<double>(access + radio_.frame_time(bytes)));
  }

  void on_event(const Event& event) override {
    switch (static_cast<Step>(event.attempt)) {
      case Step::send:
        return send(event.subject, event.time);
      case Step::end_frame:
        return end_frame(event.subject, event.time);
      case Step::answer:
        return answer(event.subject, event.time);
      case Step::end_answer:
        return end_answer(event.subject, event.time);
      case Step::time_out:
        return conclude(event.subject, false, event.time);
    }
  }

 private:
  enum class Step : std::uint8_t { send, end_frame, answer, end_answer, time_out };
  enum class Phase : std::uint8_t { idle, contending, exchanging };

  struct Station {
    Phase phase = Phase::idle;
    bool skips_backoff = false;
    int window = 0;
    Time units = 0;  // of its backoff, which are left at `counts_from`
    Time counts_from = 0;
    Random random{Stream()};
  };
  struct Answer {
    Try message;
    bool passes = false;
  };

  void wake(Time time, NodeId node, Step step) {
    outcomes->wake(time, node, static_cast<std::uint32_t>(step));
  }
  Time due(const Station& station) const {
    return after(station.counts_from, station.units * rules_.backoff_unit);
  }
  static void defer(Station& station, Time until) {
    station.counts_from = std::max(station.counts_from, until);
  }

  static void draw_backoff(Station& station) {
    station.units = static_cast<Time>(station.random.below(station.window + 1));
    station.skips_backoff = false;
  }

  void contend(NodeId node, Time now) {
    Station& station = stations_[node];
    station.phase = outgoing_.has_frame(node, now) ? Phase::contending : Phase::idle;
    if (station.phase == Phase::contending) wake(due(station), node, Step::send);
  }

  // Its turn only ever moves later, so a node's one timer is set again when it proves too early.
  void send(NodeId node, Time now) {
    Station& station = stations_[node];
    if (now < due(station) || !outgoing_.has_frame(node, now)) return contend(node, now);
    station.phase = Phase::exchanging;
    const Outgoing::Frame& frame = outgoing_.frame(node);
    outgoing_.begin(node, now);
    wake(occupy(node, now, frame.duration, frame.bits, outgoing_.message(node)), node,
         Step::end_frame);
  }

  Time occupy(NodeId node, Time now, Time duration, std::int64_t bits, const Try& message) {
    const Time end = air_.start(node, now, duration, bits, message);
    const Time noticed = after(now, detection_time);
    radio_.for_each_hearer(topology, node, [&](NodeId other) {
      Station& station = stations_[other];
      if (station.phase == Phase::contending && due(station) < noticed) return;  // it will collide
      if (station.phase == Phase::contending && station.skips_backoff) {
        draw_backoff(station);
      } else if (noticed > station.counts_from) {
        station.units -=
            std::min(station.units, (noticed - 1 - station.counts_from) / rules_.backoff_unit);
      }
      defer(station, after(end, rules_.difs));
    });
    defer(stations_[node], after(std::max(end, air_.busy_until(node)), rules_.difs));
    return end;
  }

  void end_frame(NodeId node, Time now) {
    const Outgoing::Frame frame = outgoing_.frame(node);
    // Those that can read the frame keep the channel free for its acknowledgement: the NAV.
    const Time reserved = frame.is_broadcast ? 0 : radio_.turnaround + radio_.ack_time;
    air_.end(node, now, [&](NodeId other, Air::Heard heard) {
      defer(stations_[other],
            after(now, heard == Air::Heard::whole ? reserved + rules_.difs : rules_.eifs));
    });
    if (outgoing_.end(node, now, [&](NodeId other) { return air_.was_whole_at(other); })) {
      answers_[frame.receiver] = {outgoing_.message(node), outgoing_.answer_passes(frame, now)};
      outcomes->count(outgoing_.message(node), frame.receiver, {.bits = radio_.ack_bits});
      air_.deafen(frame.receiver, after(now, reserved));
      wake(after(now, radio_.turnaround), frame.receiver, Step::answer);
    } else if (frame.is_broadcast) {
      start_over(node, now);
    } else {
      wake(after(now, rules_.ack_wait), node, Step::time_out);
    }
  }

  void answer(NodeId node, Time now) {
    wake(occupy(node, now, radio_.ack_time, radio_.ack_bits, answers_[node].message), node,
         Step::end_answer);
  }

  void end_answer(NodeId node, Time now) {
    air_.end(node, now, [&](NodeId other, Air::Heard heard) {
      if (heard == Air::Heard::garbled) defer(stations_[other], after(now, rules_.eifs));
    });
    const NodeId asker = answers_[node].message.sender;
    conclude(asker, answers_[node].passes && air_.was_whole_at(asker), now);
  }

  void conclude(NodeId node, bool acknowledged, Time now) {
    Station& station = stations_[node];
    if (acknowledged) outgoing_.acknowledged(node, now);
    const bool again = !acknowledged && outgoing_.unanswered(node, now);
    station.window =
        again ? std::min(2 * station.window + 1, rules_.max_window) : rules_.min_window;
    start_over(node, now);
  }

  // A backoff follows every frame, even if no other is waiting.
  void start_over(NodeId node, Time now) {
    draw_backoff(stations_[node]);
    defer(stations_[node], after(now, rules_.difs));
    contend(node, now);
  }

  Radio radio_;
  DcfRules rules_;
  Outgoing outgoing_;
  Air air_;
  std::vector<Station> stations_;
  std::vector<Answer> answers_;  // by the node that gives it
};

}  // namespace

std::unique_ptr<Medium> make_contention(const MediumContext& context, const Radio& radio,
                                        const DcfRules& rules) {
  return std::make_unique<Dcf>(context, radio, rules);
}

}  // namespace consensim
