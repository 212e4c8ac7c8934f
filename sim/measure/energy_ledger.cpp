#include <consensim/sim/measure/energy_ledger.hpp>

namespace consensim {

EnergyLedger::EnergyLedger(const Setup& setup, const Network& network)
    : prices_(network.energy.value()), usages_(setup.topology.nodes()) {
  if (network.medium.idle_listening) idle_ = network.medium.idle_listening(setup.topology);
  if (!network.crashes.any()) return;
  downtimes_.emplace(setup, network.crashes);
  absences_.resize(usages_.size());
}

void EnergyLedger::price(Progress& progress, const Usages& more) {
  progress.energy = progress.node_energy = 0;
  for (NodeId node = 0; node < usages_.size(); ++node) {
    Usage usage = usages_[node];
    if (more.counts()) usage += more[node];
    const double spent = energy(node, usage, progress.time).total();
    progress.energy += spent;
    progress.node_energy = std::max(progress.node_energy, spent);
  }
}

Energy EnergyLedger::energy(NodeId node, const Usage& usage, Time time) {
  const Absence down = downtimes_ ? absence(node, time) : Absence();
  const Time listen = std::max<Time>(
      idle_listening(node, std::max(time, usage.until)) - down.listening + usage.listen, 0);
  const Time sleep = std::max<Time>(time - down.length - listen - usage.transmit, 0);
  const auto times = [](std::int64_t count, double price) {
    return static_cast<double>(count) * price;
  };
  return {.send = times(usage.sent, prices_.send),
          .receive = times(usage.received, prices_.receive),
          .flop = times(usage.flops, prices_.flop),
          .transmit = times(usage.transmit, prices_.watts.transmit) / 1e9,
          .listen = times(listen, prices_.watts.listen) / 1e9,
          .sleep = times(sleep, prices_.watts.sleep) / 1e9};
}

EnergyLedger::Absence EnergyLedger::absence(NodeId node, Time time) {
  Absence all = absences_[node];
  while (all.until < time) {
    const Downtime next = downtimes_->next(node, all.until);
    if (next.from >= time) break;
    all.until = std::min(next.until, time);
    all.length += all.until - next.from;
    all.listening += idle_listening(node, all.until) - idle_listening(node, next.from);
    if (next.until <= time_) absences_[node] = all;
  }
  return all;
}

}  // namespace consensim
