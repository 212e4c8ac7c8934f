// When a run that has lost messages is ended early.
#include <doctest/doctest.h>

#include "algorithms/named.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

Trial ring_of_six() {
  return Trial(
      R"({"type": "ring", "nodes": 6})"_json,
      R"({"type": "least_squares", "data": {"type": "synthetic", "dimension": 2, "samples": 4}})"_json);
}

Value unit_admm() { return R"({"type": "admm", "penalty": 1})"_json; }
Value lossy_links() { return R"({"loss": 0.2})"_json; }

TEST_CASE("a lossy run ends once the nodes agree on the wrong point, and no other does") {
  Trial trial = ring_of_six();
  const RunResult biased = run(trial, unit_admm(), lossy_links());
  CHECK(biased.status == Status::settled);
  CHECK(biased.last.iterations <= 1024);
  check_mentions(biased.reason, {"judgement"});

  // These rest for thousands of iterations before they go on to the target.
  const Value relaxed = R"({"type": "relaxed_admm", "penalty": 1})"_json;
  const RunResult cut_off =
      run(trial, relaxed, R"({"compute": "1ms", "outages": [{"node": 0, "until": "3s"}]})"_json);
  CHECK(cut_off.status == Status::converged);
  CHECK(cut_off.last.iterations > 3000);
  const Value silent =
      R"({"type": "coca", "penalty": 1, "threshold": {"type": "geometric", "initial": 1e60, "ratio": 0.95}})"_json;
  CHECK(run(trial, silent, R"({"loss": 1e-9})"_json).status == Status::converged);

  const RunResult unended = run(trial.lasting(5000), unit_admm(), lossy_links());
  CHECK(unended.last.iterations == 5000);
  CHECK(unended.last.error == doctest::Approx(biased.last.error).epsilon(1e-9).scale(0));
}

TEST_CASE("a run goes on to its limit on any repetition, unless it is told that it need not") {
  Trial trial = ring_of_six();
  trial.options.stop.iterations = 5000;
  trial.options.repetition = 1;
  CHECK(run(trial, unit_admm(), lossy_links()).status == Status::iteration_limit);
  trial.options.repetition = 0;
  trial.options.goes_on_to_limits = false;
  CHECK(run(trial, unit_admm(), lossy_links()).status == Status::settled);
}

TEST_CASE("a run is not judged before the last step of a schedule") {
  const auto iterations = [](const char* steps) {
    Value entry =
        R"({"type": "coca", "penalty": 1, "threshold": {"type": "steps", "initial": 0}})"_json;
    entry.find("threshold")->set("at", parse_json(steps));
    const RunResult result = run(ring_of_six(), entry, lossy_links());
    CHECK(result.status == Status::settled);
    return result.last.iterations;
  };
  CHECK(iterations("[10]") <= 1024);
  CHECK(iterations("[3000, 10]") == 2 * 3001);
}

}  // namespace
}  // namespace consensim::testing
