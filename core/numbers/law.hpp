// A delay law of your own.
#pragma once

#include <functional>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// Maps a share strictly between 0 and 1 to the delay, in nanoseconds, below which that share of
// delays fall. It must not decrease, and is called from many threads.
using Quantile = std::function<double(double share)>;

// Usable wherever a scenario takes a distribution of durations.
struct DelayLaw {
  Declaration declaration;
  std::function<Quantile(const Settings&)> make;
};

}  // namespace consensim
