// Chooses the parameters that a scenario leaves open, for one instance.
#pragma once

#include <string>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/value.hpp>
#include <consensim/sim/simulate.hpp>
#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/tune/pilot.hpp>

namespace consensim {

struct Tuned {
  Value settings;        // with a number in place of each "tune"
  bool reached = false;  // the target, in the tuner's own runs
  bool finished = true;  // or else better values may well exist
  Notes notes;           // on what makes the choice doubtful
};

// Whether resolved settings leave any of the method's parameters to the tuner.
bool needs_tuning(const Method& method, const Settings& settings);

// Whether networks that differ only in how long things take give the same tuned values.
bool tuning_ignores_times(const Method& method, const Network& network, const StopRule& stop,
                          const TuneRule& rule);

// Refuses an open parameter that only trades local work for messages, if that work would be free.
void check_local_work(const Method& method, const Settings& settings, const Network& network,
                      const StopRule& stop, const TuneRule& rule);

// For each of the rule's objectives, minimises the cost of reaching the target of `options` within
// its limits and budgets, or else the final error. Deterministic. Candidates meet other walks,
// delays and losses than a run with `options` does.
std::vector<Tuned> tune(const Experiment& experiment, const Network& network,
                        const RunOptions& options, const TuneRule& rule,
                        const PilotHook& hook = {});

}  // namespace consensim
