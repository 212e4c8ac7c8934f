#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include <consensim/sim/nodes/downtimes.hpp>

namespace consensim {
namespace {

// Of one node in a run. Laws far shorter than an iteration would otherwise keep it busy for days.
constexpr std::uint64_t most_crashes = 1'000'000;

}  // namespace

Downtimes::Downtimes(const Setup& setup, const CrashModel& model)
    : topology_(setup.topology),
      model_(model),
      stream_(setup.noise("crashes")),
      listed_(model.listed.empty() ? 0 : topology_.nodes()),
      cycles_(model.churn ? topology_.nodes() : 0) {
  std::vector<Crash> crashes = model_.listed;
  std::ranges::sort(crashes, {}, [](const Crash& crash) { return crash.downtime.from; });
  for (const auto& [node, downtime] : crashes) {
    std::vector<Downtime>& own = listed_[node];
    if (own.empty() || own.back().until < downtime.from) own.push_back(downtime);
    own.back().until = std::max(own.back().until, downtime.until);
    own.back().loses_state |= downtime.loses_state;
  }
  for (NodeId node = 0; node < cycles_.size(); ++node) enter(node, 0, 0);
}

Downtime Downtimes::next(NodeId node, Time time) {
  if (model_.churn) return next_drawn(node, time);
  const auto found = std::ranges::upper_bound(listed_[node], time, {}, &Downtime::until);
  return found == listed_[node].end() ? Downtime() : *found;
}

Downtime Downtimes::next_drawn(NodeId node, Time time) {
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
Time Downtimes::draw(NodeId node, std::uint64_t index, bool down) const {
  const Distribution& law = down ? model_.churn->down : model_.churn->up;
  const std::uint64_t bits = stream_.child(node).bits(2 * index + (down ? 1 : 0));
  return std::max<Time>(round_to_time(law.sample(bits)), 1);
}

void Downtimes::enter(NodeId node, std::uint64_t index, Time up_since) {
  if (index > most_crashes) {
    throw std::runtime_error(fmt::format(
        "network.crashes: node {} has gone down over {} times; lengthen \"up\" or shorten the run",
        topology_.name(node), most_crashes));
  }
  const Time from = after(up_since, draw(node, index, false));
  cycles_[node] = {
      index, up_since, {from, after(from, draw(node, index, true)), model_.churn->loses_state}};
}

}  // namespace consensim
