// What an instance suggests about the size of good parameters.
#pragma once

#include <consensim/sim/simulate.hpp>

namespace consensim {

// Looks at the optimum only if the metric needs that anyway.
Scales scales_of(const Topology& topology, const Problem& problem,
                 Metric metric = Metric::relative_squared);

}  // namespace consensim
