// The methods that come with consensim.
#pragma once

#include <vector>

#include <consensim/sim/method/method.hpp>

namespace consensim {

std::vector<Method> built_in_methods();

}  // namespace consensim
