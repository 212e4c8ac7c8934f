// Chooses the parameters that a scenario leaves open, for one instance.
#pragma once

#include <consensim/core/error.hpp>
#include <consensim/core/settings/value.hpp>
#include <consensim/sim/simulate.hpp>

namespace consensim {

struct Tuned {
  Value settings;  // with a number in place of each "tune"
  Notes notes;     // on what makes the choice doubtful
};

// Whether resolved settings leave any of the method's parameters to the tuner.
bool needs_tuning(const Method& method, const Settings& settings);

// Whether networks that differ only in how long things take give the same tuned values.
bool tuning_ignores_times(const Method& method, const Network& network, const StopRule& stop,
                          const CostColumn& objective);

// Minimises the cost of reaching the target of `options` within its limits and budgets, or else the
// final error. Deterministic. Candidates meet other walks, delays and losses than a run with
// `options` does.
Tuned tune(const Experiment& experiment, const Network& network, const RunOptions& options,
           const CostColumn& objective);

}  // namespace consensim
