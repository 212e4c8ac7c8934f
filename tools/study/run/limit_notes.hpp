// Tells the user where a run's limits or its target were not what they seem.
#pragma once

#include <consensim/sim/method/method.hpp>
#include <consensim/sim/model/run.hpp>
#include <consensim/study/store/record.hpp>

namespace consensim {

// A run with no target, on which the budgets set no limit, would go on to the default limit of
// iterations. This ends it once its error is down to rounding.
void end_at_rounding_if_unlimited(RunOptions& options);

// Notes a budget that sets no limit on the run, and a limit on iterations that cut a walk short.
void note_limits(RunRecord& record, const StopRule& stop, Shape shape);

// For a tuned run. `reached` tells whether the tuner's own runs reached the target.
void note_missed_target(RunRecord& record, const StopRule& stop, bool reached);

}  // namespace consensim
