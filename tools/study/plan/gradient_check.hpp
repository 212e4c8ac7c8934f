// Holds a cost's gradient against its values, by finite differences.
#pragma once

#include <consensim/core/problems/problem.hpp>

namespace consensim {

// A warning if the two disagree. Throws what the cost throws.
Notes check_gradient(const Problem& problem);

}  // namespace consensim
