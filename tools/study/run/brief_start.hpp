// Starts each algorithm for a moment, to tell how long a study would take.
#pragma once

#include <optional>

#include <consensim/study/plan/instance_cache.hpp>

namespace consensim {

// Of all the runs of a checked plan on `jobs` threads. Nothing if an algorithm is too slow to tell.
std::optional<double> estimate_seconds(const Plan& plan, InstanceCache& instances, int jobs);

}  // namespace consensim
