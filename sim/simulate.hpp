// Runs one method on one graph, problem and network.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/engine/routes.hpp>

namespace consensim {

// An exception from the method, a cost or a law gives the status `failed`, with its message as the
// reason.
RunResult simulate(const Experiment& experiment, const Network& network, const RunOptions& options);

// The same, but the exception is left to the caller.
RunResult simulate_or_throw(const Experiment& experiment, const Network& network,
                            const RunOptions& options);

// The same as one simulate for each network. Those on the fast route share one pass of the
// arithmetic, since reliable rounds give the same iterates whatever the delays.
std::vector<RunResult> simulate(const Experiment& experiment,
                                std::span<const Network* const> networks,
                                const RunOptions& options);

}  // namespace consensim
