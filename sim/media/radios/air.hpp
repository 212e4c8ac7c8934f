// The one channel that all radios share: which signals each node hears, which frame it holds, and
// whether that survives the others.
#pragma once

#include <array>
#include <vector>

#include <consensim/core/numbers/math.hpp>
#include <consensim/sim/media/radios/outgoing.hpp>

namespace consensim {

// What equally strong signals do to a frame that a receiver holds.
struct Interference {
  // By their number, with the last for any more: it survives a nanosecond with chance exp(-harm).
  std::array<double, 8> harm{};
  // A frame is not even noticed if another is there for any of this long at its start.
  Time detection = 0;
};

class Air {
 public:
  enum class Heard : std::uint8_t { nothing, garbled, whole };

  // The radio and the queues must outlive this.
  Air(const MediumContext& context, const Radio& radio, Outgoing& outgoing,
      Interference interference);

  // Puts a frame on the air for the sake of a message. Returns its end, which a crash may bring
  // forward.
  Time start(NodeId node, Time now, Time duration, std::int64_t bits, const Try& message);
  // Takes it off again, and calls visit(hearer, heard) for all that had locked on to it.
  void end(NodeId node, Time now, auto visit) {
    const Signal& signal = signals_[node];
    outcomes_.use(signal.message, node,
                  {.transmit = now - signal.start, .listen = signal.start - now});
    radio_.for_each_hearer(topology_, node, [&](NodeId other) {
      Ear& ear = ears_[other];
      count_harm(ear, now);
      --ear.signals;
      ear.last = Heard::nothing;
      if (ear.holds != node) return;
      ear.holds = nobody;
      const bool survives = ear.harm == 0 || random_.uniform() < math::exp(-ear.harm);
      ear.last = survives && !signal.is_cut ? Heard::whole : Heard::garbled;
      outcomes_.use(signal.message, other, {.received = signal.bits});
      visit(other, ear.last);
    });
  }
  // Of the frame that has just ended, at one of its hearers.
  bool was_whole_at(NodeId node) const { return ears_[node].last == Heard::whole; }

  // A signal that starts or ends at this very instant does not count.
  bool is_busy(NodeId node, Time now) const {
    return ears_[node].busy_since < now && now < ears_[node].busy_until;
  }
  Time busy_until(NodeId node) const { return ears_[node].busy_until; }
  // The node drops the frame that it holds, and locks on to none that starts before `until`.
  void deafen(NodeId node, Time until) {
    ears_[node].holds = nobody;
    ears_[node].deaf_until = until;
  }

 private:
  static constexpr NodeId nobody = ~NodeId{0};

  struct Ear {
    NodeId signals = 0;
    NodeId holds = nobody;  // the sender
    double harm = 0;        // to that frame
    Time counted_until = 0;
    Time deaf_until = 0;
    Time busy_since = 0;
    Time busy_until = 0;
    Heard last = Heard::nothing;
  };
  struct Signal {
    Try message;
    Time start = 0;
    std::int64_t bits = 0;
    bool is_cut = false;
  };

  void count_harm(Ear& ear, Time now) const {
    if (ear.holds != nobody && ear.signals > 1 && now > ear.counted_until) {
      const std::size_t others = std::min<std::size_t>(ear.signals, interference_.harm.size()) - 1;
      ear.harm += interference_.harm[others] * static_cast<double>(now - ear.counted_until);
    }
    ear.counted_until = now;
  }

  const Topology& topology_;
  const Radio& radio_;
  Outgoing& outgoing_;
  Outcomes& outcomes_;
  Interference interference_;
  Random random_;
  std::vector<Ear> ears_;
  std::vector<Signal> signals_;  // by sender
};

}  // namespace consensim
