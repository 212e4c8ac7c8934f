// The test of locality. Methods that update all nodes in one call, as those written in Python do.
// Other methods cannot reach another node's state. These can, so they are tested for it.
#pragma once

#include <string>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

// Both return the end of a sentence that starts with the method's name, or nothing.

// Where the engine would call nodes one at a time.
std::string objection_to_mode(const Method& method, const Network& network,
                              const RunOptions& options);

// Runs the method briefly with every message lost, changes some nodes' data, and runs it again.
// No other node may notice. Throws what the method throws.
std::string objection_to_peeking(const Experiment& experiment);

}  // namespace consensim
