// What an instance suggests about the size of good parameters.
#pragma once

#include <consensim/sim/simulate.hpp>

namespace consensim {

// Leaves `iterations` to the search.
Scales scales_of(const Topology& topology, const Problem& problem);

}  // namespace consensim
