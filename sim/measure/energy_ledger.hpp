// Keeps what each node has used up to the last iteration that counted, and prices it.
#pragma once

#include <optional>
#include <vector>

#include <consensim/sim/model/usage.hpp>
#include <consensim/sim/nodes/downtimes.hpp>

namespace consensim {

class EnergyLedger {
 public:
  // The network must price energy.
  EnergyLedger(const Setup& setup, const Network& network);

  void add(const Usages& more, Time time) {
    for (const NodeId node : more.users()) usages_[node] += more[node];
    time_ = time;
  }
  const Usage& usage(NodeId node) const { return usages_[node]; }
  Energy energy(NodeId node) { return energy(node, usages_[node], time_); }
  // Sets the energies of `progress`, by its time and with any `more` that has not been added. This
  // takes a pass over the nodes.
  void price(Progress& progress, const Usages& more = {});

 private:
  // A node's downtimes that ended by `until`.
  struct Absence {
    Time until = 0;
    Time length = 0;
    Time listening = 0;  // that it would have done in them
  };

  Energy energy(NodeId node, const Usage& usage, Time time);
  Absence absence(NodeId node, Time time);
  Time idle_listening(NodeId node, Time time) const { return idle_ ? idle_(node, time) : time; }

  EnergyPrices prices_;
  IdleListening idle_;
  std::optional<Downtimes> downtimes_;
  std::vector<Usage> usages_;
  std::vector<Absence> absences_;
  Time time_ = 0;
};

}  // namespace consensim
