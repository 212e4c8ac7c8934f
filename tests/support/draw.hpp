// Random instances and networks, for property tests.
#pragma once

#include <fmt/format.h>

#include "support/trial.hpp"

namespace consensim::testing {

// Draws scenarios piece by piece.
class Draw {
 public:
  explicit Draw(std::uint64_t seed) : random_(Stream(seed)) {}

  Value one_of(const Value& options) {
    return options.list()[random_.below(options.list().size())];
  }

  Trial trial() {
    Value topology =
        one_of(R"([{"type": "line"}, {"type": "ring"}, {"type": "star"}, {"type": "complete"},
        {"type": "random", "density": 0.5}, {"type": "small_world"}])"_json);
    topology.set("nodes", 6 + random_.below(9));
    return trial_on(topology);
  }

  Trial trial_on(const Value& topology) {
    const Value problem = parse_json(fmt::format(
        R"({{"type": "least_squares", "l2": 0.5, "data": {{"type": "synthetic", "dimension": {}, "samples": 3}}}})",
        1 + random_.below(20)));
    Trial drawn(topology, problem, random_.bits());
    drawn.lasting(25);
    drawn.options.record.estimates = drawn.options.record.nodes = drawn.options.record.node_work =
        true;
    drawn.options.record.transmissions = 200;
    if (random_.below(4) == 0) drawn.options.stop.time = 60'000'000;
    if (random_.below(6) == 0) {
      drawn.options.stop.budgets = {{&cost_column("bits"), 200'000},
                                    {&cost_column("gradient_rows"), 500}};
    }
    return drawn;
  }

  Value reliable_network() {
    static const Value choices = R"({
      "latency": [0, "2ms", {"type": "uniform", "min": "1ms", "max": "9ms"}],
      "bandwidth": [null, "300kbps", {"type": "lognormal", "median": "1Mbps", "sigma": 1}],
      "delay": [0, "1ms", {"type": "exponential", "mean": "2ms"}, {"type": "pareto", "min": "1ms", "shape": 1.2},
                {"type": "gamma", "mean": "1ms", "shape": 0.5}, {"type": "normal", "mean": "1ms", "stddev": "2ms"},
                {"type": "empirical", "values": ["1ms", "2ms", "7ms"]}],
      "header_bits": [0, 40],
      "medium": ["links", "uplink", "radio"],
      "compute": [0, "1ms", {"type": "exponential", "mean": "1ms"}],
      "work": [null, null, {"row": "300us", "solve": "2ms"}, {"speed": "200kFLOPS"},
               {"row": "0.4ns", "speed": {"type": "lognormal", "median": "1MFLOPS", "sigma": 1}}],
      "stragglers": [null, null, {"fraction": 0.3, "slowdown": 5}],
      "sync": ["barrier", "local"]})"_json;
    Value network = Value::Object{};
    for (const auto& [key, options] : choices.object()) {
      const Value choice = one_of(options);
      if (!choice.is_null()) network.set(key, choice);
    }
    return network;
  }

 private:
  Random random_;
};

}  // namespace consensim::testing
