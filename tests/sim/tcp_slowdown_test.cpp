// The estimate, without packets, of how much longer TCP would take.
#include <doctest/doctest.h>

#include <consensim/sim/media/tcp/tcp.hpp>

#include "sim/probes.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("TCP's slowdown goes by the median delay, also of a law that is not drawn by quantiles") {
  const Trial trial = trial_on(R"({"type": "line", "nodes": 2})"_json, 1);
  const Value resolved = resolve_method(beat(), Value::Object{});
  const Settings settings(resolved);
  const Experiment experiment{beat(), settings, *trial.topology, *trial.problem};
  const Network network = make_network(
      R"({"latency": "10ms", "delay": {"type": "gamma", "mean": "50ms", "shape": 1}})"_json);
  // 150 packets take four flights, and so three round trips more. The law is the exponential.
  const double slowdown = tcp_slowdown({experiment, trial.options}, network, {}, 8 * 1448 * 150);
  CHECK(slowdown - 1 == doctest::Approx(60 / (10 + 50 * std::log(2))).epsilon(0.1).scale(0));
}

}  // namespace
}  // namespace consensim::testing
