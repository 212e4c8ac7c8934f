// Checks that the parts of each sweep point go together.
#pragma once

#include <consensim/study/plan/instance_cache.hpp>
#include <consensim/study/plan/plan.hpp>

namespace consensim {

// Makes the first trial's instances, and refuses what could not run on them. Returns the plan's
// notes and its own. A method that suits only some sweep points is left out of the others.
Notes check_plan(Plan& plan, InstanceCache& instances);

// The part of that which must be asked again of each trial.
void check_instance(const Plan& plan, const SweepPoint& point, const Algorithm& algorithm,
                    const TrialInstance& instance);

}  // namespace consensim
