// Radios that take turns in slots. No two that a third could hear at once share one, so nothing
// collides, and a node can sleep through the slots of those that it does not hear.
#include <numeric>

#include <fmt/format.h>

#include <consensim/core/settings/units.hpp>
#include <consensim/sim/media/radios/outgoing.hpp>

namespace consensim {
namespace {

// Greedily in node order, so that nodes within two hops differ.
std::vector<NodeId> slot_colours(const Topology& topology, bool hears_all) {
  std::vector<NodeId> colours(topology.nodes());
  if (hears_all) {
    std::iota(colours.begin(), colours.end(), 0);
    return colours;
  }
  std::vector<NodeId> barred_for(topology.nodes(), ~NodeId{0});  // by colour
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    for (const NodeId near : topology.neighbours(node)) {
      if (near < node) barred_for[colours[near]] = node;
      for (const NodeId far : topology.neighbours(near)) {
        if (far >= node) break;
        barred_for[colours[far]] = node;
      }
    }
    while (barred_for[colours[node]] == node) ++colours[node];
  }
  return colours;
}

class Slots {
 public:
  Slots(const Topology& topology, const Radio& radio)
      : topology_(&topology),
        hears_all_(radio.hears_all),
        slot_(radio.slot),
        guard_(radio.guard),
        colours_(slot_colours(topology, hears_all_)),
        cycle_(round_to_time(static_cast<double>(slot_) * (std::ranges::max(colours_) + 1))) {}

  Time cycle() const { return cycle_; }

  // The start of the node's first slot from `time` on.
  Time next(NodeId node, Time time) const {
    const Time wait = (offset(node) - time % cycle_) % cycle_;
    return after(time, wait < 0 ? wait + cycle_ : wait);
  }

  // A guard at the start of each slot of a node that it hears.
  Time idle_listening(NodeId node, Time time) const {
    const Time into_cycle = time % cycle_;
    const auto so_far = [&](NodeId other) {
      return std::clamp<Time>(into_cycle - offset(other), 0, guard_);
    };
    if (hears_all_) {
      const Time of_all = time / slot_ * guard_ + std::min(time % slot_, guard_);
      return of_all - time / cycle_ * guard_ - so_far(node);
    }
    Time sum = time / cycle_ * guard_ * topology_->degree(node);
    for (const NodeId other : topology_->neighbours(node)) sum += so_far(other);
    return sum;
  }

 private:
  Time offset(NodeId node) const {
    return round_to_time(static_cast<double>(slot_) * colours_[node]);
  }

  const Topology* topology_;
  bool hears_all_;
  Time slot_;
  Time guard_;
  std::vector<NodeId> colours_;
  Time cycle_;
};

class Tdma final : public Medium {
 public:
  Tdma(const MediumContext& context, const Radio& radio)
      : Medium(context),
        radio_(radio),
        slots_(topology, radio),
        outgoing_(context, radio_),
        turns_(topology.nodes()) {}

  void take(const Try& each, LinkSet links, std::span<Departure> /*departures*/) override {
    outgoing_.add(each, links);
    if (!turns_[each.sender].is_planned) plan(each.sender, each.handed_over);
  }

  Time time_alone(NodeId /*sender*/, LinkId /*link*/, std::int64_t bits) const override {
    return radio_.time_in_frames(bits, slots_.cycle());
  }

  void on_event(const Event& event) override {
    switch (static_cast<Step>(event.attempt)) {
      case Step::send:
        return send(event.subject, event.time);
      case Step::end_frame:
        return end_frame(event.subject, event.time);
      case Step::end_answer:
        return end_answer(event.subject, event.time);
    }
  }

 private:
  enum class Step : std::uint8_t { send, end_frame, end_answer };

  // A node's latest.
  struct Turn {
    Time start = -1;
    bool is_planned = false;
    bool is_answered = false;
  };

  // When something that the node does from `start` until `end` really ends.
  Time while_up(NodeId node, Time start, Time end) {
    return std::min(end, outgoing_.up_until(node, start));
  }

  void plan(NodeId node, Time now) {
    Turn& turn = turns_[node];
    turn.is_planned = outgoing_.has_frame(node, now);
    // At the clock's end it may be the same slot again, and the run then ends.
    if (turn.is_planned)
      wake(slots_.next(node, now == turn.start ? after(now, 1) : now), node, Step::send);
  }

  void send(NodeId node, Time now) {
    if (!outgoing_.has_frame(node, now)) return plan(node, now);
    turns_[node].start = now;
    outgoing_.begin(node, now);
    wake(while_up(node, now, after(now, outgoing_.frame(node).duration)), node, Step::end_frame);
  }

  void end_frame(NodeId node, Time now) {
    Turn& turn = turns_[node];
    const Outgoing::Frame frame = outgoing_.frame(node);
    const Try message = outgoing_.message(node);
    const bool is_whole = now == after(turn.start, frame.duration);
    outcomes->use(message, node, {.transmit = now - turn.start});
    radio_.for_each_hearer(topology, node, [&](NodeId other) {
      const Time awake = while_up(other, turn.start, now);
      const Time guarded = while_up(other, turn.start, after(turn.start, radio_.guard));
      outcomes->use(
          message, other,
          {.received = awake == now ? frame.bits : 0, .listen = awake - guarded, .until = guarded});
    });
    turn.is_answered = outgoing_.end(node, now, [&](NodeId other) {
      return is_whole && while_up(other, turn.start, now) == now;
    });
    if (frame.is_broadcast) return plan(node, now);
    wake(after(now, radio_.turnaround + radio_.ack_time), node, Step::end_answer);
  }

  // Only the two ends stay awake for it.
  void end_answer(NodeId node, Time now) {
    const Turn& turn = turns_[node];
    const Outgoing::Frame& frame = outgoing_.frame(node);
    const Time start = now - radio_.ack_time;
    const Time frame_end = start - radio_.turnaround;
    const Time awake = while_up(node, frame_end, now);
    const Time answered = turn.is_answered ? while_up(frame.receiver, frame_end, now) : frame_end;
    const bool comes = answered == now && awake == now;
    const Try& message = outgoing_.message(node);
    outcomes->use(message, node,
                  {.received = comes ? radio_.ack_bits : 0, .listen = awake - frame_end});
    outcomes->use(message, frame.receiver,
                  {.transmit = std::max(answered, start) - start,
                   .listen = std::min(answered, start) - frame_end});
    if (comes && outgoing_.answer_passes(frame, start)) {
      outgoing_.acknowledged(node, now);
    } else {
      outgoing_.unanswered(node, now);
    }
    plan(node, now);
  }

  Radio radio_;
  Slots slots_;
  Outgoing outgoing_;
  std::vector<Turn> turns_;
};

Time slot_needed(const Radio& radio, std::int64_t bytes, bool acknowledged) {
  return radio.frame_time(bytes) + (acknowledged ? radio.turnaround + radio.ack_time : 0);
}

MediumModel read_tdma(const Settings& network, Notes& notes) {
  const Radio radio = read_radio(network, /*slots=*/true, notes);
  MediumModel model = radio_model(radio);
  model.make = maker_of<Tdma>(radio);
  model.idle_listening = [radio](const Topology& topology) -> IdleListening {
    return [slots = Slots(topology, radio)](NodeId node, Time time) {
      return slots.idle_listening(node, time);
    };
  };
  if (slot_needed(radio, radio.frame_bytes, true) <= radio.slot) return model;
  // A message that is sent again is addressed.
  const bool any_may_be = !radio.broadcast || network.has("retransmit") ||
                          (network.has("crashes") && network["sync"].type() == "local");
  model.check_message = [radio, any_may_be](std::int64_t bits, bool addressed) {
    const bool acknowledged = addressed || any_may_be;
    const std::int64_t bytes = std::min(bytes_in(bits), radio.frame_bytes);
    const Time needed = slot_needed(radio, bytes, acknowledged);
    if (needed <= radio.slot) return;
    throw InputError("network.radio.slot",
                     fmt::format("{} is too short for a frame that carries {} bytes, which takes "
                                 "{} ms{}; lengthen it, or lower network.radio.frame_bytes",
                                 format_duration(static_cast<double>(radio.slot)), bytes,
                                 static_cast<double>(needed) / 1e6,
                                 acknowledged ? " with its acknowledgement" : ""));
  };
  return model;
}

}  // namespace

MediumType tdma_medium() {
  return {{"tdma", "radios that take turns in slots, and sleep between them", {radio_parameter()}},
          read_tdma};
}

}  // namespace consensim
