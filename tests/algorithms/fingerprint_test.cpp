// A seed must give the same graph, data, delays and iterates with any compiler and instruction set.
// The values here are not independent of the program: they only pin what it gave. CTest runs this
// test under each instruction set, and CI under both compilers.
#include <bit>

#include <doctest/doctest.h>

#include "algorithms/named.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("fingerprints of whole runs") {
  const Value runs = R"([
    [{"type": "least_squares", "data": {"type": "synthetic"}}, {"type": "admm", "penalty": 1},
     {"delay": {"type": "exponential", "mean": "1s"}}],
    [{"type": "logistic", "l2": 0.1, "data": {"type": "synthetic", "dimension": 21}},
     {"type": "coca", "penalty": 1, "threshold": {"type": "polynomial", "initial": 1, "power": 1.5}},
     {"sync": "local", "delay": {"type": "weibull", "scale": "1s", "shape": 0.7}}],
    [{"type": "lasso", "l1": 0.3, "data": {"type": "synthetic", "dimension": 6}}, {"type": "dgd", "step_size": 0.01},
     {"sync": "async", "loss": 0.2, "compute": {"type": "gamma", "mean": "1s", "shape": 2},
      "delay": {"type": "pareto", "min": "1s", "shape": 2}}],
    [{"type": "geometric_median", "data": {"type": "synthetic", "dimension": 3}}, {"type": "walk_admm", "penalty": 2},
     {"latency": {"type": "lognormal", "median": "1s", "sigma": 1}}]])"_json;
  Stream costs;
  Stream errors;
  for (const Value& each : runs.list()) {
    Trial trial(R"({"type": "geometric", "nodes": 30, "radius": 0.4})"_json, each.list()[0]);
    const RunResult result = run(trial.lasting(50), each.list()[1], each.list()[2]);
    REQUIRE(result.last.iterations == 50);
    for (const Progress& row : result.trace) {
      costs = costs.child(row.time).child(row.traffic.bits);
      errors = errors.child(std::bit_cast<std::uint64_t>(row.error));
    }
  }
  CHECK(costs.bits(0) == 205917382545237547U);
#if defined(__x86_64__)
  // The optimum is refined in long double, which is another type on other processors.
  CHECK(errors.bits(0) == 8829530080552540801U);
#endif
}

}  // namespace
}  // namespace consensim::testing
