// What a crash does: to work under way, to a node's state, to messages and to the error. The routes
// and the transport only ask. Without crashes each answer is immediate.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <consensim/sim/model/timeline.hpp>
#include <consensim/sim/nodes/downtimes.hpp>

namespace consensim {

// Whether a message that a crash has cost is sent again.
bool resends_after_crashes(const Method& method, const Network& network);

class Crashes {
 public:
  Crashes(const Setup& setup, const Network& network);

  bool any() const { return any_; }
  // The node's first downtime that has not ended by `time`. It is from `never` if there is none.
  Downtime next(NodeId node, Time time) { return any_ ? downtimes_.next(node, time) : Downtime(); }
  // `time`, or else when the node returns.
  Time up_from(NodeId node, Time time) {
    const Downtime downtime = next(node, time);
    return downtime.from <= time ? downtime.until : time;
  }
  bool down(NodeId node, Time time) { return any_ && next(node, time).from <= time; }
  // The same for the first of all nodes to be up, and when any next goes down or returns.
  Time first_up(Time time);
  Time next_change(Time time);

  // A node pauses while it is down. Returns when it has done the span, which goes on the timeline.
  Time finish(const Span& span, Timeline& timeline) {
    if (any_) return finish_with_pauses(span, timeline);
    if (span.end > span.start && timeline.has_room()) timeline.add(span);
    return span.end;
  }
  // Whether a node that waits until then does so because it never returns.
  bool is_forever(Time time) const { return any_ && time == never; }

  bool has_lost_state(NodeId node, Time time) const { return any_ && losses_[node].from <= time; }
  // When the node next returns without its state.
  Time next_restart(NodeId node) const { return losses_[node].until; }
  // Whether it is back without its state. The caller must then start it again.
  bool restarts(NodeId node, Time time) {
    if (!has_lost_state(node, time) || down(node, time)) return false;
    find_next_loss(node, time);
    return true;
  }
  // Whether it is up, and has started again if it had to.
  bool working(NodeId node, Time time) { return !down(node, time) && !has_lost_state(node, time); }
  // That for each node, to take the error over. Empty for all, and for none: an error needs some.
  std::span<const std::uint8_t> all_working(Time time);

  // The downtime that costs a message: its sender's before it has left, or else its receiver's
  // when it arrives.
  std::optional<Downtime> strike(NodeId sender, Time handed_over, Time left, NodeId receiver,
                                 Time arrival);
  // When that message, which is `due` for another try, gets it.
  std::optional<Time> resend_time(const Downtime& downtime, Time due) const;

  // "node 2 waits for node 3, which ..." about the first to go down for good, if any does.
  std::optional<std::string> first_gone() const;
  // Why a token is gone, if its holder is by the `end` of its visit.
  std::optional<std::string> token_loss(NodeId holder, Time end) const;

 private:
  Time finish_with_pauses(Span span, Timeline& timeline);
  void find_next_loss(NodeId node, Time time);

  const Topology& topology_;
  const CrashModel& model_;
  bool any_;
  bool resends_;
  Downtimes downtimes_;
  std::vector<Downtime> losses_;  // by node: the first since it last started that takes its state
  std::vector<std::uint8_t> working_;
};

}  // namespace consensim
