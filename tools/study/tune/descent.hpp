// Improves a search's best point on whole runs, in the way that suits the open parameters.
#pragma once

#include <consensim/study/tune/approach.hpp>

namespace consensim {

// Returns whether the search came to rest.
bool descend(Search& search, const Allowance& allowance, const Foothold& foothold);

}  // namespace consensim
