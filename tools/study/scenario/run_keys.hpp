// The `stop`, `record` and `tune` sections of a scenario.
#pragma once

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/sim/run.hpp>

namespace consensim {

Type stop_type();
Type record_type();
Type tune_type();

// Each reads settings resolved against the type above.
StopRule read_stop(const Settings& settings);
Recording read_record(const Settings& settings);
const CostColumn& read_objective(const Settings& settings);

}  // namespace consensim
