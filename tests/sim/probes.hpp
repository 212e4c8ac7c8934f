// Small methods that exercise the engine. Their messages are one number: 64 bits.
#pragma once

#include <vector>

#include <consensim/sim/method/method.hpp>

#include "support/trial.hpp"

namespace consensim::testing {

// The first "senders" nodes (default all) broadcast the iteration's number. A node's estimate is
// the sum of the last numbers that it has heard.
const Method& beat();
// A token that counts its visits, and leaves the count as the holder's estimate.
const Method& counter();

inline Trial trial_on(const Value& topology, std::int64_t iterations, std::uint64_t seed = 1) {
  Trial trial(topology, R"({"type": "average", "data": {"type": "synthetic", "dimension": 1,
      "point": {"type": "uniform", "min": 1000, "max": 2000}}})"_json,
              seed);
  trial.lasting(iterations);
  return trial;
}

inline RunResult run_beat(const Trial& trial, const Value& network) {
  return trial.run(beat(), Value::Object{}, network);
}

// How long each iteration took, in milliseconds.
inline std::vector<double> iteration_times(const RunResult& result) {
  std::vector<double> times;
  for (std::size_t k = 1; k < result.trace.size(); ++k) {
    times.push_back(static_cast<double>(result.trace[k].time - result.trace[k - 1].time) / 1e6);
  }
  return times;
}

inline constexpr Time ms = 1'000'000;

}  // namespace consensim::testing
