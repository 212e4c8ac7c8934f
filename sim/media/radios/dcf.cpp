// The distributed coordination function of IEEE 802.11, without RTS and CTS. A node counts down a
// random number of idle units, and the count freezes while the channel is busy.
#include <consensim/sim/media/radios/contention.hpp>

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

class Dcf final : public Contention {
 public:
  Dcf(const MediumContext& context, const Radio& constants, const DcfRules& rules)
      : Contention(context, constants, ofdm(constants.rate),
                   rules.difs + rules.min_window * rules.backoff_unit / 2),
        rules_(rules),
        stations_(topology.nodes(), {.window = rules.min_window}) {}

  void take(const Try& each, LinkSet links, std::span<Departure> /*departures*/) override {
    outgoing.add(each, links);
    Station& station = stations_[each.sender];
    if (station.phase != Phase::idle) return;
    // With no backoff left from its last frame, it needs none if the channel stays idle for a DIFS.
    const Time now = each.handed_over;
    if (due(station) <= now) station.units = 0;
    if (station.units == 0 && after(now, rules_.difs) < station.counts_from) {
      draw_backoff(each.sender);
    } else if (station.units == 0) {
      station.counts_from = after(now, rules_.difs);
      station.skips_backoff = true;
    }
    contend(each.sender, now);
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
  };

  Time due(const Station& station) const {
    return after(station.counts_from, station.units * rules_.backoff_unit);
  }
  static void defer(Station& station, Time until) {
    station.counts_from = std::max(station.counts_from, until);
  }

  void draw_backoff(NodeId node) {
    Station& station = stations_[node];
    station.units = draw_units(node, station.window + 1);
    station.skips_backoff = false;
  }

  void contend(NodeId node, Time now) {
    Station& station = stations_[node];
    station.phase = outgoing.has_frame(node, now) ? Phase::contending : Phase::idle;
    if (station.phase == Phase::contending) wake(due(station), node, Step::send);
  }

  // Its turn only ever moves later, so a node's one timer is set again when it proves too early.
  void send(NodeId node, Time now) {
    Station& station = stations_[node];
    if (now < due(station) || !outgoing.has_frame(node, now)) return contend(node, now);
    station.phase = Phase::exchanging;
    const Outgoing::Frame& frame = outgoing.frame(node);
    outgoing.begin(node, now);
    wake(occupy(node, now, frame.duration, frame.bits, outgoing.message(node)), node,
         Step::end_frame);
  }

  Time occupy(NodeId node, Time now, Time duration, std::int64_t bits, const Try& message) {
    const Time end = air.start(node, now, duration, bits, message);
    const Time noticed = after(now, detection_time);
    radio.for_each_hearer(topology, node, [&](NodeId other) {
      Station& station = stations_[other];
      if (station.phase == Phase::contending && due(station) < noticed) return;  // it will collide
      if (station.phase == Phase::contending && station.skips_backoff) {
        draw_backoff(other);
      } else if (noticed > station.counts_from) {
        station.units -=
            std::min(station.units, (noticed - 1 - station.counts_from) / rules_.backoff_unit);
      }
      defer(station, after(end, rules_.difs));
    });
    defer(stations_[node], after(std::max(end, air.busy_until(node)), rules_.difs));
    return end;
  }

  void end_frame(NodeId node, Time now) {
    const Outgoing::Frame frame = outgoing.frame(node);
    // Those that can read the frame keep the channel free for its acknowledgement: the NAV.
    const Time reserved = frame.is_broadcast ? 0 : radio.turnaround + radio.ack_time;
    air.end(node, now, [&](NodeId other, Air::Heard heard) {
      defer(stations_[other],
            after(now, heard == Air::Heard::whole ? reserved + rules_.difs : rules_.eifs));
    });
    if (settle_frame(node, now)) {
      air.deafen(frame.receiver, after(now, reserved));
      wake(after(now, radio.turnaround), frame.receiver, Step::answer);
    } else if (frame.is_broadcast) {
      start_over(node, now);
    } else {
      wake(after(now, rules_.ack_wait), node, Step::time_out);
    }
  }

  void answer(NodeId node, Time now) {
    wake(occupy(node, now, radio.ack_time, radio.ack_bits, answers[node].message), node,
         Step::end_answer);
  }

  void end_answer(NodeId node, Time now) {
    air.end(node, now, [&](NodeId other, Air::Heard heard) {
      if (heard == Air::Heard::garbled) defer(stations_[other], after(now, rules_.eifs));
    });
    const NodeId asker = answers[node].message.sender;
    conclude(asker, answers[node].passes && air.was_whole_at(asker), now);
  }

  void conclude(NodeId node, bool acknowledged, Time now) {
    Station& station = stations_[node];
    if (acknowledged) outgoing.acknowledged(node, now);
    const bool again = !acknowledged && outgoing.unanswered(node, now);
    station.window =
        again ? std::min(2 * station.window + 1, rules_.max_window) : rules_.min_window;
    start_over(node, now);
  }

  // A backoff follows every frame, even if no other is waiting.
  void start_over(NodeId node, Time now) {
    draw_backoff(node);
    defer(stations_[node], after(now, rules_.difs));
    contend(node, now);
  }

  DcfRules rules_;
  std::vector<Station> stations_;
};

}  // namespace

std::unique_ptr<Medium> make_contention(const MediumContext& context, const Radio& radio,
                                        const DcfRules& rules) {
  return std::make_unique<Dcf>(context, radio, rules);
}

}  // namespace consensim
