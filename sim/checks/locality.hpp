// Tests of a method's conduct, on brief runs in which noise stands in for every message.
#pragma once

#include <string>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

// A method that updates all nodes in one call could reach another node's state. This changes some
// nodes' data and noise, and objects if any other node notices. Throws what the method throws.
std::string objection_to_peeking(const Experiment& experiment);

// Whether a round method sends, but does the same whatever it hears. That is what becomes of one
// whose `absorb` is misspelt.
bool ignores_messages(const Experiment& experiment);

}  // namespace consensim
