// When a run that has lost messages is ended early.
#include <doctest/doctest.h>

#include "algorithms/named.hpp"

namespace consensim::testing {
namespace {

Trial ring_of_six() {
  return Trial(
      R"({"type": "ring", "nodes": 6})"_json,
      R"({"type": "least_squares", "data": {"type": "synthetic", "dimension": 2, "samples": 4}})"_json);
}

Value unit_admm() { return R"({"type": "admm", "penalty": 1})"_json; }
Value lossy_links() { return R"({"loss": 0.2})"_json; }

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
