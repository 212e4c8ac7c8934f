// Sampled gradients and the metrics that need no optimum, in whole runs.
#include <cmath>

#include <doctest/doctest.h>

#include "algorithms/named.hpp"

namespace consensim::testing {
namespace {

const Value& small_ring() {
  static const Value ring = R"({"type": "ring", "nodes": 5})"_json;
  return ring;
}

Value rows_problem(const char* type) {
  Value problem =
      R"({"l2": 1, "data": {"type": "synthetic", "dimension": 3, "samples": 12, "noise": 1}})"_json;
  problem.set("type", type);
  return problem;
}

TEST_CASE("gradient tracking reaches the optimum with SAGA and SVRG, but not with minibatches") {
  for (const char* type : {"least_squares", "logistic", "softmax"}) {
    Trial trial(small_ring(), rows_problem(type));
    trial.options.stop.error = 1e-20;
    trial.options.stop.iterations = 12'000;
    for (const std::string estimate : {"saga", "svrg", "minibatch"}) {
      INFO(std::string(type), " ", estimate);
      Value entry =
          R"({"type": "gradient_tracking", "step_size": 0.004, "gradient": {"size": 2}})"_json;
      entry.find("gradient")->set("type", estimate);
      if (estimate == "minibatch") trial.options.stop.iterations = 2000;
      const RunResult result = run(trial, entry);
      CHECK((estimate == "minibatch" ? result.last.error > 1e-6
                                     : result.status == Status::converged));
    }
  }
}

TEST_CASE("both engines meet the same batches, and a repetition meets others") {
  Trial trial(small_ring(), rows_problem("logistic"));
  trial.lasting(20).options.record.estimates = true;
  const Value entry =
      R"({"type": "dgd", "step_size": 0.01, "gradient": {"type": "minibatch", "size": 3}})"_json;
  const Value network =
      R"({"sync": "local", "delay": {"type": "exponential", "mean": "1ms"}, "work": {"row": "1ms"}})"_json;
  const RunResult fast = run(trial, entry, network);
  CHECK(fast.last.work.gradient_rows == 20 * 5 * 3);
  trial.options.engine = Engine::events;
  CHECK(run(trial, entry, network) == fast);
  trial.options.repetition = 1;
  CHECK(run(trial, entry, network).estimates != fast.estimates);
}

TEST_CASE("the target must hold in so many tests, which come every so many iterations") {
  Trial trial(small_ring(), rows_problem("least_squares"));
  Value entry = R"({"type": "extra", "step_size": 0.01})"_json;
  const auto iterations = [&] {
    const RunResult result = run(trial, entry);
    CHECK(result.status == Status::converged);
    return result.last.iterations;
  };
  const std::int64_t first = iterations();
  entry.set("gradient", R"({"type": "minibatch", "size": 12})"_json);
  CHECK(iterations() == first + 4);
  trial.options.stop.hold = 2;
  trial.options.stop.every = 7;
  CHECK(iterations() == (first + 6) / 7 * 7 + 7);
}

// The cost is the sum of (x - point)^2 / 2, so every metric has a closed form in the estimates.
TEST_CASE("metrics are those of the last iteration within a budget, tested or not") {
  Trial trial(R"({"type": "ring", "nodes": 3})"_json,
              R"({"type": "average", "data": {"type": "inline",
              "nodes": [{"point": [1]}, {"point": [2]}, {"point": [9]}]}})"_json);
  trial.options.stop = {.error = 0, .metric = Metric::objective, .every = 4};
  trial.options.record = {.estimates = true,
                          .metrics = {Metric::consensus, Metric::gradient_norm, Metric::max}};
  for (const Value& entry : {R"({"type": "dgd", "step_size": 0.1})"_json,
                             R"({"type": "walk_admm", "penalty": 9})"_json}) {
    const bool walks = entry["type"] == "walk_admm";
    trial.options.stop.budgets = {{&cost_column("messages"), walks ? 9 : 65}};
    for (const Engine engine : {Engine::automatic, Engine::events}) {
      trial.options.engine = engine;
      const RunResult result = run(trial, entry);
      REQUIRE(result.status == Status::budget_limit);
      const std::vector<double>& x = result.estimates;
      const double mean = (x[0] + x[1] + x[2]) / 3;
      const auto squares = [](double from, const std::vector<double>& all) {
        return std::pow(all[0] - from, 2) + std::pow(all[1] - from, 2) + std::pow(all[2] - from, 2);
      };
      CHECK(result.last.error == doctest::Approx(squares(mean, {1, 2, 9}) / 2));
      CHECK(result.last.metrics.at(0) == doctest::Approx(squares(mean, x) / 3));
      CHECK(result.last.metrics.at(1) == doctest::Approx(std::pow((mean - 4) / 4, 2)));
      CHECK(result.last.metrics.at(2) == doctest::Approx(4 - std::ranges::min(x)));
      CHECK(result.trace.back() == result.last);
      CHECK(result.trace.front().metrics == std::vector<double>{0, 1, 4});
      for (std::size_t i = 0; i + 1 < result.trace.size(); ++i)
        CHECK(result.trace[i].iterations == 4 * i);
    }
  }
}

TEST_CASE("without the optimum, a run that blows up is told from one that only travels") {
  Trial trial(small_ring(), rows_problem("least_squares"));
  trial.options.stop = {
      .error = 0, .metric = Metric::gradient_norm, .iterations = 300'000, .every = 100'000};
  CHECK(run(trial, R"({"type": "dgd", "step_size": 1e-10})"_json).status ==
        Status::iteration_limit);
  const RunResult wild = run(trial, R"({"type": "dgd", "step_size": 1})"_json);
  CHECK(wild.status == Status::diverged);
  CHECK(wild.last.iterations < 20);
}

}  // namespace
}  // namespace consensim::testing
