// What can be said before a run.
#pragma once

#include <optional>
#include <string>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

// Why the method cannot run on this problem, graph or network, as the end of a sentence that starts
// with its name: "needs smooth costs". Empty when it can.
std::string objection(const Method& method, const Settings& settings, const Problem& problem);
std::string objection(const Method& method, const Network& network);
std::string objection(const Method& method, const Settings& settings, const Topology& topology,
                      const Network& network);

// What the method can run under, but is known to suffer from.
Notes warnings_about(const Method& method, const Network& network);

// Refuses settings that name nodes, links or weights which the graph lacks, such as a listed walk.
void check_fit(const Method& method, const Settings& settings, const Topology& topology);

// For methods that update all nodes in one call, as those in Python do: where the engine would call
// nodes one at a time.
std::string objection_to_mode(const Method& method, const Network& network,
                              const RunOptions& options);

// Only such methods can reach another node's state, so they get a test of locality. It runs the
// method briefly with noise in place of every message, changes some nodes' data and noise, and runs
// it again. No other node may notice. Throws what the method throws.
std::string objection_to_peeking(const Experiment& experiment);

// Whether a round method sends, but in the same brief run does the same whatever it hears. That is
// what becomes of one whose `absorb` is misspelt.
bool ignores_messages(const Experiment& experiment);

// What a method's theory says about one run.
struct Guarantees {
  Notes warnings;  // conditions of a convergence theorem that do not hold
  // The most that the error can be once the method has settled, in the run's metric. It holds only
  // on a network that keeps the iterates.
  std::optional<double> error_bound;
};

Guarantees guarantees_of(const Experiment& experiment, Metric metric);

// How much memory a run takes, worked out from its method's layout before anything is made. Tests
// hold these estimates against measured peaks. They leave out the graph and the problem.
struct RunSize {
  double nodes = 0;
  double edges = 0;
  int dimension = 0;
};

// Nodes that run far ahead of others, and queues that build up, need more. Both are watched during
// the run.
double run_bytes(const Method& method, const Network& network, const RunOptions& options,
                 RunSize size);

// The part of that which each network adds to a pass that many share: its clock and its result.
double observer_bytes(const Network& network, const Recording& record, RunSize size);

}  // namespace consensim
