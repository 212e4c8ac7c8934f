// Runs one method on one graph, problem and network.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <consensim/core/problems/problem.hpp>
#include <consensim/sim/method/method.hpp>
#include <consensim/sim/model/network.hpp>
#include <consensim/sim/model/run.hpp>
#include <consensim/topologies/mixing.hpp>

namespace consensim {

// A method with its parameters, on an instance. All four must outlive the run.
struct Experiment {
  const Method& method;
  const Settings& settings;  // resolved, with nothing left to tune
  const Topology& topology;
  const Problem& problem;
};

// An exception from the method, a cost or a law gives the status `failed`, with its message as the
// reason.
RunResult simulate(const Experiment& experiment, const Network& network, const RunOptions& options);

// The same as one simulate for each network. Those on the fast route share one pass of the
// arithmetic, since reliable rounds give the same iterates whatever the delays.
std::vector<RunResult> simulate(const Experiment& experiment,
                                std::span<const Network* const> networks,
                                const RunOptions& options);

// The rule's limit on iterations, or else the default for this method and graph. At least 1.
std::int64_t iteration_limit(const Experiment& experiment, const StopRule& stop);

// Whether a round method can advance the clock by max and plus, with no event for each message.
bool takes_fast_route(const Method& method, const Network& network, const RunOptions& options);

// The rule for the weights of its links.
Mixing mixing_of(const Method& method, const Settings& settings);

}  // namespace consensim
