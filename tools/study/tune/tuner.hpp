// Chooses the parameters that a scenario leaves open, for one instance.
#pragma once

#include <consensim/core/error.hpp>
#include <consensim/core/settings/value.hpp>
#include <consensim/sim/simulate.hpp>

namespace consensim {

enum class Objective { messages, broadcasts, bits, iterations, time };

struct Tuned {
  Value settings;  // with a number in place of each "tune"
  Notes notes;     // a best value at the edge of its range, or a target that nothing reached
};

// Whether resolved settings leave any of the method's parameters to the tuner.
bool needs_tuning(const Method& method, const Settings& settings);

// Minimises the cost of reaching the target of `options`, or else the final error. Deterministic.
// Candidates meet other walks, delays and losses than a run with `options` does.
Tuned tune(const Experiment& experiment, const Network& network, const RunOptions& options,
           Objective objective);

}  // namespace consensim
