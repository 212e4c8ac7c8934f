// Cheaper things to search on than the real problem and network.
#pragma once

#include <optional>

#include <consensim/sim/simulate.hpp>

namespace consensim {

Network without_loss(Network network);

// A network that gives the same iterates with no event for each try or packet, if there is one.
std::optional<Network> stand_in_for(const Network& network, const Experiment& experiment,
                                    const StopRule& stop);

// The costs' quadratic model at the optimum, or null if its runs would say little of the real ones.
const Problem* model_for(const Experiment& experiment, const StopRule& stop);

}  // namespace consensim
