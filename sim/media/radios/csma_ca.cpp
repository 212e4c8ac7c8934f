// Unslotted CSMA-CA, as in IEEE 802.15.4. A node waits a random while, senses the channel once, and
// then either sends or waits again for longer.
#include <consensim/sim/media/radios/contention.hpp>

namespace consensim {
namespace {

// The standard's formula for O-QPSK at 2.4 GHz.
double bit_error_rate(double signal_to_noise) {
  double sum = 0;
  double binomial = -16;
  for (int k = 2; k <= 16; ++k) {
    binomial *= -(17.0 - k) / k;
    sum += binomial * math::exp(20 * signal_to_noise * (1.0 / k - 1));
  }
  return 8.0 / 15 / 16 * sum;
}

Interference spread_spectrum(double rate) {
  Interference result;
  for (std::size_t others = 1; others < result.harm.size(); ++others) {
    result.harm[others] =
        -math::log(1 - bit_error_rate(1 / static_cast<double>(others))) * rate / 1e9;
  }
  return result;
}

class CsmaCa final : public Contention {
 public:
  CsmaCa(const MediumContext& context, const Radio& constants, const CsmaCaRules& rules)
      : Contention(context, constants, spread_spectrum(constants.rate),
                   ((Time{1} << rules.min_exponent) - 1) * rules.backoff_unit / 2 + rules.sense +
                       constants.turnaround),
        rules_(rules),
        motes_(topology.nodes()) {}

  void take(const Try& each, LinkSet links, std::span<Departure> /*departures*/) override {
    outgoing.add(each, links);
    if (motes_[each.sender].phase == Phase::idle) begin_access(each.sender, each.handed_over);
  }

  void on_event(const Event& event) override {
    const NodeId node = event.subject;
    if (event.attempt != motes_[node].timer) return;
    switch (motes_[node].phase) {
      case Phase::sensing:
        return sense(node, event.time);
      case Phase::turning:
        return send(node, event.time);
      case Phase::sending:
        return end_frame(node, event.time);
      case Phase::awaiting:
        return fail(node, event.time);
      case Phase::turning_to_answer:
        return answer(node, event.time);
      case Phase::answering:
        return end_answer(node, event.time);
      case Phase::idle:
        return;
    }
  }

 private:
  // The largest frame that is followed by the short gap, with the physical layer's header.
  static constexpr std::int64_t short_frame_bits = std::int64_t{8} * (18 + 6);

  enum class Phase : std::uint8_t {
    idle,
    sensing,
    turning,
    sending,
    awaiting,
    turning_to_answer,
    answering
  };

  struct Mote {
    Phase phase = Phase::idle;
    std::uint32_t timer = 0;  // the number of its latest, which cancels those before
    int busy_channels = 0;
    Time pause_until = 0;
  };

  void enter(NodeId node, Phase phase, Time until) {
    motes_[node].phase = phase;
    outcomes->wake(until, node, ++motes_[node].timer);
  }

  void begin_access(NodeId node, Time now) {
    Mote& mote = motes_[node];
    mote.phase = Phase::idle;
    mote.busy_channels = 0;
    if (outgoing.has_frame(node, now)) back_off(node, std::max(now, mote.pause_until));
  }

  void back_off(NodeId node, Time from) {
    const int exponent =
        std::min(rules_.min_exponent + motes_[node].busy_channels, rules_.max_exponent);
    const Time units = draw_units(node, std::uint64_t{1} << exponent);
    enter(node, Phase::sensing, after(from, units * rules_.backoff_unit + rules_.sense));
  }

  void sense(NodeId node, Time now) {
    if (!outgoing.has_frame(node, now)) return begin_access(node, now);
    if (!air.is_busy(node, now)) return turn_round(node, Phase::turning, now);
    if (++motes_[node].busy_channels < rules_.busy_limit) return back_off(node, now);
    outgoing.give_up(node, now);
    begin_access(node, now);
  }

  void turn_round(NodeId node, Phase phase, Time now) {
    const Time ready = after(now, radio.turnaround);
    air.deafen(node, after(ready, 1));
    enter(node, phase, ready);
  }

  void send(NodeId node, Time now) {
    if (!outgoing.has_frame(node, now)) return begin_access(node, now);
    const Outgoing::Frame& frame = outgoing.frame(node);
    outgoing.begin(node, now);
    enter(node, Phase::sending,
          air.start(node, now, frame.duration, frame.bits, outgoing.message(node)));
  }

  void end_frame(NodeId node, Time now) {
    air.end(node, now, [](NodeId, Air::Heard) {});
    turn_back(node, now);
    const Outgoing::Frame frame = outgoing.frame(node);
    const bool due = settle_frame(node, now);
    if (frame.is_broadcast) {
      pause_after(node, frame, now);
      return begin_access(node, now);
    }
    enter(node, Phase::awaiting, after(now, rules_.ack_wait));
    if (!due) return;
    // The receiver leaves what it was doing, and afterwards starts its own access anew.
    if (motes_[frame.receiver].phase == Phase::awaiting) outgoing.unanswered(frame.receiver, now);
    turn_round(frame.receiver, Phase::turning_to_answer, now);
  }

  void answer(NodeId node, Time now) {
    enter(node, Phase::answering,
          air.start(node, now, radio.ack_time, radio.ack_bits, answers[node].message));
  }

  // An acknowledgement names no node. To one that awaits another, it means that its try has failed.
  void end_answer(NodeId node, Time now) {
    air.end(node, now, [&](NodeId other, Air::Heard heard) {
      if (heard != Air::Heard::whole || motes_[other].phase != Phase::awaiting) return;
      if (other != answers[node].message.sender) return fail(other, now);
      if (!answers[node].passes) return;
      pause_after(other, outgoing.frame(other), now);
      outgoing.acknowledged(other, now);
      begin_access(other, now);
    });
    turn_back(node, now);
    begin_access(node, now);
  }

  void fail(NodeId node, Time now) {
    outgoing.unanswered(node, now);
    begin_access(node, now);
  }

  void turn_back(NodeId node, Time now) {
    const Time ready = after(now, radio.turnaround);
    air.deafen(node, ready);
    motes_[node].pause_until = std::max(motes_[node].pause_until, ready);
  }

  void pause_after(NodeId node, const Outgoing::Frame& frame, Time now) {
    const Time gap = frame.bits <= short_frame_bits ? rules_.short_gap : rules_.long_gap;
    motes_[node].pause_until = std::max(motes_[node].pause_until, after(now, gap));
  }

  CsmaCaRules rules_;
  std::vector<Mote> motes_;
};

}  // namespace

std::unique_ptr<Medium> make_contention(const MediumContext& context, const Radio& radio,
                                        const CsmaCaRules& rules) {
  return std::make_unique<CsmaCa>(context, radio, rules);
}

}  // namespace consensim
