// When each node is down. That is a pure function of the trial, so all methods meet the same
// crashes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

class Crashes {
 public:
  Crashes(const Setup& setup, const Network& network);

  // The node's first downtime that has not ended by `time`. It is from `never` if there is none.
  Downtime next(NodeId node, Time time);
  bool down(NodeId node, Time time) { return next(node, time).from <= time; }
  // `time`, or else when the node returns.
  Time up_from(NodeId node, Time time) {
    const Downtime downtime = next(node, time);
    return downtime.from <= time ? downtime.until : time;
  }

  // The first downtime since the node last started that takes its state.
  const Downtime& next_loss(NodeId node) const { return losses_[node]; }
  bool has_lost_state(NodeId node, Time time) const { return losses_[node].from <= time; }
  void note_restart(NodeId node, Time time);
  // Whether it is up, and has started again if it had to.
  bool working(NodeId node, Time time) { return !down(node, time) && !has_lost_state(node, time); }
  // That for each node. Empty if it holds for none, since an error needs some node.
  std::span<const std::uint8_t> all_working(Time time);
  // When that next changes by a node's going down or returning.
  Time next_change(Time time);

  // "node 2 waits for node 3, which ..." about the first to go down for good, if any does.
  std::optional<std::string> first_gone() const;

 private:
  // A node's place in its endless random series. It can move either way, so nothing else is kept.
  struct Cycle {
    std::uint64_t index = 0;
    Time up_since = 0;
    Downtime downtime;
  };

  Downtime next_drawn(NodeId node, Time time);
  Time draw(NodeId node, std::uint64_t index, bool down) const;
  void enter(NodeId node, std::uint64_t index, Time up_since);

  const Topology& topology_;
  const CrashModel& model_;
  Stream stream_;
  std::vector<std::vector<Downtime>> listed_;  // by node, in order and apart
  std::vector<Cycle> cycles_;
  std::vector<Downtime> losses_;
  std::vector<std::uint8_t> working_;
};

}  // namespace consensim
