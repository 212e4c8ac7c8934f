// Unslotted CSMA-CA, as in IEEE 802.15.4. A node waits a random while, senses the channel once, and
// then either sends or waits again for longer.
#include <consensim/sim/media/radios/air.hpp>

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

class CsmaCa final : public Medium {
 public:
  CsmaCa(const MediumContext& context, const Radio& radio, const CsmaCaRules& rules)
      : Medium(context),
        radio_(radio),
        rules_(rules),
        outgoing_(context, radio_),
        air_(context, radio_, outgoing_, spread_spectrum(radio.rate)),
        motes_(topology.nodes()) {
    const Stream draws = context.setup.noise("backoff");
    for (NodeId node = 0; node < topology.nodes(); ++node)
      motes_[node].random = Random(draws.child(node));
  }

  void take(const Try& each, LinkSet links, std::span<Departure> /*departures*/) override {
    outgoing_.add(each, links);
    if (motes_[each.sender].phase == Phase::idle) begin_access(each.sender, each.handed_over);
  }

  Time time_alone(NodeId /*sender*/, LinkId /*link*/, std::int64_t bits) const override {
    const std::int64_t bytes = Radio::bytes_in(bits);
    const Time access = ((Time{1} << rules_.min_exponent) - 1) * rules_.backoff_unit / 2 +
                        rules_.sense + radio_.turnaround;
    return round_to_time(static_cast<double>(radio_.frames_for(bytes)) *
                         static_cast<double>(access + radio_.frame_time(bytes)));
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
    Random random{Stream()};
    // What it acknowledges.
    Try message;
    bool answer_passes = false;
  };

  void enter(NodeId node, Phase phase, Time until) {
    motes_[node].phase = phase;
    outcomes->wake(until, node, ++motes_[node].timer);
  }

  void begin_access(NodeId node, Time now) {
    Mote& mote = motes_[node];
    mote.phase = Phase::idle;
    mote.busy_channels = 0;
    if (outgoing_.has_frame(node, now)) back_off(node, std::max(now, mote.pause_until));
  }

  void back_off(NodeId node, Time from) {
    Mote& mote = motes_[node];
    const int exponent = std::min(rules_.min_exponent + mote.busy_channels, rules_.max_exponent);
    const auto units = static_cast<Time>(mote.random.below(std::uint64_t{1} << exponent));
    enter(node, Phase::sensing, after(from, units * rules_.backoff_unit + rules_.sense));
  }

  void sense(NodeId node, Time now) {
    if (!outgoing_.has_frame(node, now)) return begin_access(node, now);
    if (!air_.is_busy(node, now)) return turn_round(node, Phase::turning, now);
    if (++motes_[node].busy_channels < rules_.busy_limit) return back_off(node, now);
    outgoing_.give_up(node, now);
    begin_access(node, now);
  }

  void turn_round(NodeId node, Phase phase, Time now) {
    const Time ready = after(now, radio_.turnaround);
    air_.deafen(node, after(ready, 1));
    enter(node, phase, ready);
  }

  void send(NodeId node, Time now) {
    if (!outgoing_.has_frame(node, now)) return begin_access(node, now);
    const Outgoing::Frame& frame = outgoing_.frame(node);
    outgoing_.begin(node, now);
    enter(node, Phase::sending,
          air_.start(node, now, frame.duration, frame.bits, outgoing_.message(node)));
  }

  void end_frame(NodeId node, Time now) {
    air_.end(node, now, [](NodeId, Air::Heard) {});
    turn_back(node, now);
    const Outgoing::Frame frame = outgoing_.frame(node);
    const bool due =
        outgoing_.end(node, now, [&](NodeId other) { return air_.was_whole_at(other); });
    if (frame.is_broadcast) {
      pause_after(node, frame, now);
      return begin_access(node, now);
    }
    enter(node, Phase::awaiting, after(now, rules_.ack_wait));
    if (!due) return;
    // The receiver leaves what it was doing, and afterwards starts its own access anew.
    Mote& receiver = motes_[frame.receiver];
    if (receiver.phase == Phase::awaiting) outgoing_.unanswered(frame.receiver, now);
    receiver.message = outgoing_.message(node);
    receiver.answer_passes = outgoing_.answer_passes(frame, now);
    outcomes->count(receiver.message, frame.receiver, {.bits = radio_.ack_bits});
    turn_round(frame.receiver, Phase::turning_to_answer, now);
  }

  void answer(NodeId node, Time now) {
    enter(node, Phase::answering,
          air_.start(node, now, radio_.ack_time, radio_.ack_bits, motes_[node].message));
  }

  // An acknowledgement names no node. To one that awaits another, it means that its try has failed.
  void end_answer(NodeId node, Time now) {
    const Mote& mote = motes_[node];
    air_.end(node, now, [&](NodeId other, Air::Heard heard) {
      if (heard != Air::Heard::whole || motes_[other].phase != Phase::awaiting) return;
      if (other != mote.message.sender) return fail(other, now);
      if (!mote.answer_passes) return;
      pause_after(other, outgoing_.frame(other), now);
      outgoing_.acknowledged(other, now);
      begin_access(other, now);
    });
    turn_back(node, now);
    begin_access(node, now);
  }

  void fail(NodeId node, Time now) {
    outgoing_.unanswered(node, now);
    begin_access(node, now);
  }

  void turn_back(NodeId node, Time now) {
    const Time ready = after(now, radio_.turnaround);
    air_.deafen(node, ready);
    motes_[node].pause_until = std::max(motes_[node].pause_until, ready);
  }

  void pause_after(NodeId node, const Outgoing::Frame& frame, Time now) {
    const Time gap = frame.bits <= short_frame_bits ? rules_.short_gap : rules_.long_gap;
    motes_[node].pause_until = std::max(motes_[node].pause_until, after(now, gap));
  }

  Radio radio_;
  CsmaCaRules rules_;
  Outgoing outgoing_;
  Air air_;
  std::vector<Mote> motes_;
};

}  // namespace

std::unique_ptr<Medium> make_contention(const MediumContext& context, const Radio& radio,
                                        const CsmaCaRules& rules) {
  return std::make_unique<CsmaCa>(context, radio, rules);
}

}  // namespace consensim
