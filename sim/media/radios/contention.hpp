// What the two sets of rules of the medium `csma` have in common.
#pragma once

#include <memory>
#include <vector>

#include <consensim/sim/media/radios/air.hpp>

namespace consensim {

class Contention : public Medium {
 public:
  // `usual_wait` is the mean time before a frame, on a channel that stays idle.
  Contention(const MediumContext& context, const Radio& constants, Interference interference,
             Time usual_wait);

  Time time_alone(NodeId /*sender*/, LinkId /*link*/, std::int64_t bits) const final {
    return radio.time_in_frames(bits, usual_wait_ + radio.frame_time(bytes_in(bits)));
  }

 protected:
  struct Answer {
    Try message;
    bool passes = false;  // the network's loss spares it
  };

  // From 0 to below `choices`.
  Time draw_units(NodeId node, std::uint64_t choices) {
    return static_cast<Time>(backoffs_[node].below(choices));
  }
  // For the node's frame, once it is off the air. Returns whether its receiver now owes an answer.
  bool settle_frame(NodeId node, Time now) {
    if (!outgoing.end(node, now, [&](NodeId other) { return air.was_whole_at(other); }))
      return false;
    const Outgoing::Frame& frame = outgoing.frame(node);
    answers[frame.receiver] = {outgoing.message(node), outgoing.answer_passes(frame, now)};
    return true;
  }

  Radio radio;
  Outgoing outgoing;
  Air air;
  std::vector<Answer> answers;  // by the node that gives it

 private:
  Time usual_wait_;
  std::vector<Random> backoffs_;
};

// By the rules of 802.15.4, and of 802.11.
std::unique_ptr<Medium> make_contention(const MediumContext& context, const Radio& radio,
                                        const CsmaCaRules& rules);
std::unique_ptr<Medium> make_contention(const MediumContext& context, const Radio& radio,
                                        const DcfRules& rules);

}  // namespace consensim
