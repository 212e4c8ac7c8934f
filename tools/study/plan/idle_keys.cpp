#include <algorithm>

#include <consensim/study/plan/idle_keys.hpp>

namespace consensim {
namespace {

bool every_link_has(const Topology& topology, auto own) {
  for (LinkId link = 0; link < topology.links(); ++link) {
    if (topology.usable(link) && !(topology.*own)(link)) return false;
  }
  return topology.links() > 0;
}

}  // namespace

void IdleKeys::add(const std::string& note, bool is_set, bool is_idle) {
  if (is_set) idle_by_note_.try_emplace(note, true).first->second &= is_idle;
}

void IdleKeys::add_point(const SweepPoint& point, const Topology& topology) {
  const Network& network = *point.network;
  const bool inherits = point.topology->uses_defaults;
  add("network.latency changes nothing, since every link has a latency of its own; network.delay "
      "adds to those",
      network.latency.constant() != 0.0,
      !inherits && every_link_has(topology, &Topology::own_latency));
  add("network.bandwidth changes nothing, since every link has a bandwidth of its own",
      network.bandwidth.has_value(),
      !inherits && every_link_has(topology, &Topology::own_bandwidth));
  add("network.medium changes nothing, since " + network.medium.idle_note,
      !network.medium.idle_note.empty(), !network.bandwidth && !topology.has_own_bandwidths());
  add("network.retransmit changes nothing, since no message is lost",
      network.retransmit.has_value(), !network.lossy());

  const TuneRule& tune = point.goal->tune;
  const bool has_objective = tune.objectives != std::vector{&cost_column("messages")};
  const bool tunes = std::ranges::any_of(*point.algorithms, &Algorithm::tuned);
  add("tune changes nothing, since every parameter is given",
      has_objective || tune.effort != 1 || tune.once, !tunes);
  add("tune.objective changes nothing, since with stop.error 0 the final error is tuned for",
      has_objective && tunes, point.goal->stop.error == 0);
}

Notes IdleKeys::notes() const {
  Notes notes;
  for (const auto& [note, idle] : idle_by_note_) {
    if (idle) notes.emplace_back(note);
  }
  return notes;
}

}  // namespace consensim
