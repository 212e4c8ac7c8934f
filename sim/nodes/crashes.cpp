#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include <consensim/core/settings/units.hpp>
#include <consensim/sim/nodes/crashes.hpp>

namespace consensim {
namespace {

// Of one node in a run. Laws far shorter than an iteration would otherwise keep it busy for days.
constexpr std::uint64_t most_crashes = 1'000'000;

}  // namespace

Crashes::Crashes(const Setup& setup, const Network& network)
    : topology_(setup.topology),
      model_(network.crashes),
      stream_(setup.noise("crashes")),
      listed_(model_.churn ? 0 : topology_.nodes()),
      cycles_(model_.churn ? topology_.nodes() : 0),
      losses_(topology_.nodes()),
      working_(topology_.nodes()) {
  std::vector<Crash> crashes = model_.listed;
  std::ranges::sort(crashes, {}, [](const Crash& crash) { return crash.downtime.from; });
  for (const auto& [node, downtime] : crashes) {
    std::vector<Downtime>& own = listed_[node];
    if (own.empty() || own.back().until < downtime.from) own.push_back(downtime);
    own.back().until = std::max(own.back().until, downtime.until);
    own.back().loses_state |= downtime.loses_state;
  }
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    if (model_.churn) enter(node, 0, 0);
    note_restart(node, 0);
  }
}

Downtime Crashes::next(NodeId node, Time time) {
  if (model_.churn) return next_drawn(node, time);
  const auto found = std::ranges::upper_bound(listed_[node], time, {}, &Downtime::until);
  return found == listed_[node].end() ? Downtime() : *found;
}

Downtime Crashes::next_drawn(NodeId node, Time time) {
  const Cycle& cycle = cycles_[node];
  if (time == never) return {};
  while (time < cycle.up_since) {
    const std::uint64_t index = cycle.index - 1;
    enter(node, index, cycle.up_since - draw(node, index, false) - draw(node, index, true));
  }
  while (cycle.downtime.until <= time) enter(node, cycle.index + 1, cycle.downtime.until);
  return cycle.downtime;
}

// At least a nanosecond, so that downtimes stay apart.
Time Crashes::draw(NodeId node, std::uint64_t index, bool down) const {
  const Distribution& law = down ? model_.churn->down : model_.churn->up;
  const std::uint64_t bits = stream_.child(node).bits(2 * index + (down ? 1 : 0));
  return std::max<Time>(round_to_time(law.sample(bits)), 1);
}

void Crashes::enter(NodeId node, std::uint64_t index, Time up_since) {
  if (index > most_crashes) {
    throw std::runtime_error(fmt::format(
        "network.crashes: node {} has gone down over {} times; lengthen \"up\" or shorten the run",
        topology_.name(node), most_crashes));
  }
  const Time from = after(up_since, draw(node, index, false));
  cycles_[node] = {
      index, up_since, {from, after(from, draw(node, index, true)), model_.churn->loses_state}};
}

void Crashes::note_restart(NodeId node, Time time) {
  Downtime& loss = losses_[node] = {};
  if (model_.churn && !model_.churn->loses_state) return;
  for (loss = next(node, time); !loss.loses_state && loss.from != never;) {
    loss = next(node, loss.until);
  }
}

std::span<const std::uint8_t> Crashes::all_working(Time time) {
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    working_[node] = working(node, time) ? 1 : 0;
  }
  if (std::ranges::find(working_, 1) == working_.end()) return {};
  return working_;
}

Time Crashes::next_change(Time time) {
  Time first = never;
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    const Downtime downtime = next(node, time);
    first = std::min(first, downtime.from > time ? downtime.from : downtime.until);
  }
  return first;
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

}  // namespace consensim
