// Checks that the parts of each sweep point go together.
#pragma once

#include <consensim/study/plan/plan.hpp>

namespace consensim {

// Makes the first trial's instances, which the plan keeps for its runs, and refuses what could not
// run on them. Adds to the plan's notes.
void vet(Plan& plan);

// The part of that which must be asked again of each trial.
void check_instance(const Plan& plan, const SweepPoint& point, const Algorithm& algorithm,
                    const TrialInstance& instance);

}  // namespace consensim
