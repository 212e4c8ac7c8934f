// The `stop`, `record` and `tune` sections of a scenario.
#pragma once

#include <string_view>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/sim/model/run.hpp>

namespace consensim {

struct TuneRule {
  std::vector<const CostColumn*> objectives;  // one, or for "each" all of cost_columns
  double effort = 1;
  bool once = false;  // for all trials, on the first one
};

Type stop_type();
Type record_type();
Type tune_type();

// Each reads settings resolved against the type above.
StopRule read_stop(const Settings& settings);
Recording read_record(const Settings& settings);
TuneRule read_tune(const Settings& settings);

// Errors below this are rounding, and tell nothing apart. 0 where that depends on the problem.
double rounding_floor(Metric metric);
double rounding_floor(std::string_view metric);

}  // namespace consensim
