#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/settings/units.hpp>
#include <consensim/sim/nodes/crashes.hpp>

namespace consensim {

// Under `local` nodes wait for each other, so it always is. A barrier waits for no node that is
// down, so there it never is.
bool resends_after_crashes(const Method& method, const Network& network) {
  if (method.shape == Shape::rounds && network.sync == Sync::local) return true;
  if (method.shape == Shape::rounds && network.sync == Sync::barrier) return false;
  return network.resends();
}

Crashes::Crashes(const Setup& setup, const Network& network)
    : topology_(setup.topology),
      model_(network.crashes),
      any_(model_.any()),
      resends_(resends_after_crashes(setup.method, network)),
      downtimes_(setup, model_),
      losses_(any_ ? topology_.nodes() : 0),
      working_(losses_.size()) {
  for (NodeId node = 0; node < losses_.size(); ++node) find_next_loss(node, 0);
}

void Crashes::find_next_loss(NodeId node, Time time) {
  Downtime& loss = losses_[node] = {};
  if (model_.churn && !model_.churn->loses_state) return;
  for (loss = next(node, time); !loss.loses_state && loss.from != never;) {
    loss = next(node, loss.until);
  }
}

Time Crashes::first_up(Time time) {
  Time first = never;
  for (NodeId node = 0; node < topology_.nodes() && first > time; ++node) {
    first = std::min(first, up_from(node, time));
  }
  return first;
}

Time Crashes::next_change(Time time) {
  Time first = never;
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    const Downtime downtime = next(node, time);
    first = std::min(first, downtime.from > time ? downtime.from : downtime.until);
  }
  return first;
}

// The timeline gets a span for each stretch in which the node is up, with the work on the first.
Time Crashes::finish_with_pauses(Span span, Timeline& timeline) {
  Time left = span.end - span.start;
  span.start = up_from(span.node, span.start);
  while (left > 0 && span.start != never) {
    span.end = std::min(after(span.start, left), next(span.node, span.start).from);
    if (timeline.has_room()) timeline.add(span);
    left -= span.end - span.start;
    span.work = {};
    span.start = up_from(span.node, span.end);
  }
  return span.start;
}

std::span<const std::uint8_t> Crashes::all_working(Time time) {
  for (NodeId node = 0; node < working_.size(); ++node) {
    working_[node] = working(node, time) ? 1 : 0;
  }
  if (std::ranges::find(working_, 1) == working_.end()) return {};
  return working_;
}

std::optional<Downtime> Crashes::strike(NodeId sender, Time handed_over, Time left, NodeId receiver,
                                        Time arrival) {
  const Downtime own = next(sender, handed_over);
  if (own.from < left) return own;
  const Downtime other = next(receiver, arrival);
  if (other.from <= arrival && other.from != never) return other;
  return std::nullopt;
}

std::optional<Time> Crashes::resend_time(const Downtime& downtime, Time due) const {
  if (!resends_ || downtime.until == never) return std::nullopt;
  return std::max(due, downtime.until);
}

std::optional<std::string> Crashes::first_gone() const {
  const Crash* first = nullptr;
  for (const Crash& crash : model_.listed) {
    if (crash.downtime.until != never) continue;
    if (first == nullptr || crash.downtime.from < first->downtime.from) first = &crash;
  }
  if (first == nullptr) return std::nullopt;
  LinkId link = topology_.first_link(first->node);
  while (!topology_.usable(link)) ++link;
  return fmt::format("node {} waits for node {}, which went down at {} and never returns",
                     topology_.name(topology_.receiver(link)), topology_.name(first->node),
                     format_duration(static_cast<double>(first->downtime.from)));
}

std::optional<std::string> Crashes::token_loss(NodeId holder, Time end) const {
  if (end == never && first_gone()) {
    return fmt::format("the nodes wait for the token, whose holder, node {}, never returns",
                       topology_.name(holder));
  }
  if (end == never || !has_lost_state(holder, end)) return std::nullopt;
  return fmt::format("the nodes wait for the token, which was lost with the state of node {}",
                     topology_.name(holder));
}

}  // namespace consensim
