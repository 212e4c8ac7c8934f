// What each node has yet to send, cut into frames, and what becomes of it. The medium says when a
// frame goes on the air and whom it reaches. This applies the network's loss to it, and makes all
// reports.
#pragma once

#include <vector>

#include <consensim/sim/media/parts/fifo.hpp>
#include <consensim/sim/media/radios/radio.hpp>

namespace consensim {

class Outgoing {
 public:
  struct Frame {
    std::int64_t bits = 0;
    Time duration = 0;
    bool is_broadcast = false;
    // Of a frame that is none, and so is acknowledged.
    LinkId link = 0;
    NodeId receiver = 0;
  };

  static constexpr double bytes_per_link = 2 * (sizeof(Try) + 8) + sizeof(LinkId);

  // The radio must outlive this.
  Outgoing(const MediumContext& context, const Radio& radio);

  void add(const Try& each, LinkSet links);
  // First gives up all that a crash of the node has cost.
  bool has_frame(NodeId node, Time now) {
    if (crashes_.any()) drop_crashed(node, now);
    return !queues_[node].entries.empty();
  }
  // When the node is next down, which may be `now`.
  Time up_until(NodeId node, Time now) { return std::max(crashes_.next(node, now).from, now); }

  // The rest is for a node that has a frame.
  const Frame& frame(NodeId node) const { return queues_[node].frame; }
  // Its message, for the sake of which things are counted.
  const Try& message(NodeId node) const { return queues_[node].entries.front().attempt; }

  // The frame goes on the air.
  void begin(NodeId node, Time now);
  // It has ended, and `reached(other)` says where it was whole. Returns whether an acknowledgement
  // is due, whose bits then count. A broadcast is now over, and any other frame awaits one of the
  // three calls below.
  bool end(NodeId node, Time now, auto reached) {
    Queue& queue = queues_[node];
    bool got = false;
    for (Entry& entry : queue.current()) {
      got = judge(queue, entry, reached(topology_.receiver(entry.attempt.link)), now);
    }
    return settle(queue, got, now);
  }
  void acknowledged(NodeId node, Time now) { next_frame(queues_[node], now); }
  // Returns whether the same frame gets another try.
  bool unanswered(NodeId node, Time now);
  void give_up(NodeId node, Time now);

  // Whether the network's loss spares the acknowledgement of this frame.
  bool answer_passes(const Frame& frame, Time start);

 private:
  // A message on one link.
  struct Entry {
    Try attempt;
    Failures::Verdict verdict = Failures::Verdict::arrives;  // of its frames so far
    LinkId together = 0;  // entries from this one on that are one broadcast; 0 if it is none
  };
  struct Queue {
    Fifo<Entry> entries;
    // Of the first message.
    Frame frame;
    std::int64_t bytes_left = 0;
    int tries = 0;
    bool begun = false;
    bool frame_arrived = false;
    bool decided = false;
    Time frame_start = 0;
    std::uint64_t frames_sent = 0;  // by the node in all; names the draws of loss

    std::span<Entry> current() {
      return {entries.begin(), std::max<LinkId>(entries.front().together, 1)};
    }
  };

  void load(Queue& queue) const;
  void cut_frame(Queue& queue) const;
  bool judge(const Queue& queue, Entry& entry, bool reached, Time now);
  bool settle(Queue& queue, bool got, Time now);
  void next_frame(Queue& queue, Time now);
  void finish(Queue& queue, Time now);
  void drop_crashed(NodeId node, Time now);

  const Topology& topology_;
  const Radio& radio_;
  Outcomes& outcomes_;
  Crashes& crashes_;
  Failures* failures_;  // null unless links lose frames
  bool retransmits_;
  std::vector<LinkId> reverse_;
  std::vector<Queue> queues_;
  std::uint64_t answers_ = 0;
  std::int64_t collisions_in_a_row_ = 0;
};

}  // namespace consensim
