// Methods with a server, optimisers and schedules. tests/python/test_training.py holds their
// iterates against NumPy.
#include <numbers>

#include <doctest/doctest.h>

#include <consensim/algorithms/parts/schedule.hpp>

#include "algorithms/named.hpp"
#include "support/files.hpp"

namespace consensim::testing {
namespace {

RunResult run_case(const std::string& name, const Value& change = Value::Object{}) {
  const Value scenario = parse_json(read_case(name));
  Trial trial(scenario["topology"], scenario["problem"]);
  trial.lasting(500).options.record.estimates = true;
  Value entry = scenario["algorithms"].list().front();
  for (const auto& [key, value] : change.object()) entry.set(key, value);
  return run(trial, entry, scenario["network"].is_null() ? Value::Object{} : scenario["network"]);
}

// Node i has i + 2 rows, and an optimum of its own.
Trial unequal_nodes(const char* graph, int nodes) {
  Value::List all;
  Random random{Stream(7)};
  for (int node = 0; node < nodes; ++node) {
    Value::List features, targets;
    for (int row = 0; row < node + 2; ++row) {
      features.emplace_back(Value::List{2 * random.uniform() - 1, 1});
      targets.emplace_back(node + random.uniform());
    }
    all.emplace_back(Value::Object{{"features", features}, {"targets", targets}});
  }
  const Value data = Value::Object{{"type", "inline"}, {"nodes", all}};
  return {Value::Object{{"type", graph}, {"nodes", nodes}},
          Value::Object{{"type", "least_squares"}, {"data", data}}};
}

TEST_CASE("fedavg weighs nodes by their rows") {
  for (const double x : run_case("fedavg-unequal.json").estimates) CHECK(x == doctest::Approx(1));
  const RunResult equal = run_case("fedavg-unequal.json", R"({"weights": "equal"})"_json);
  CHECK(equal.estimates.at(0) == doctest::Approx(2.905).epsilon(1e-3));
}

TEST_CASE("a client that is down is left out of the mean") {
  for (const char* change : {"{}", R"({"type": "scaffold"})", R"({"participation": 0.5})"}) {
    const RunResult result = run_case("fedavg-absent.json", parse_json(change));
    for (int node = 0; node < 3; ++node) CHECK(result.estimates.at(node) == doctest::Approx(10));
  }
}

TEST_CASE("a client that returns without its state adds no model of zeros") {
  const Value scenario = parse_json(read_case("fedavg-absent.json"));
  Trial trial(scenario["topology"], scenario["problem"]);
  trial.lasting(30);
  // One round then takes any model that all nodes share to the optimum.
  const Value entry = R"({"type": "fedavg", "step_size": 0.5, "server_step": 2})"_json;
  const Value churn = R"({"latency": "1ms", "compute": "1ms", "crashes": [{"node": 3,
      "from": "10ms", "until": "20500us", "state": "lost"}]})"_json;
  const RunResult result = run(trial, entry, churn);
  REQUIRE(result.trace.size() == 31);
  for (std::size_t i = 1; i < result.trace.size(); ++i) CHECK(result.trace[i].error < 1e-20);
}

TEST_CASE(
    "scaffold reaches the optimum with local steps and sampled clients, and fedavg does not") {
  for (const auto& [graph, share] : {std::pair("star", 0.34), {"complete", 0.1}, {"line", 1.0}}) {
    Trial trial = unequal_nodes(graph, 9);
    trial.options.stop = {.error = 1e-22, .iterations = 3000};
    Value entry = R"({"type": "scaffold", "step_size": 0.004, "steps": 5, "server": 0})"_json;
    entry.set("participation", share);
    CHECK(run(trial, entry).status == Status::converged);
    entry.set("type", "fedavg");
    CHECK(run(trial, entry).last.error > 1e-7);
  }
}

TEST_CASE("only those that are drawn compute, send and receive, and all are drawn alike") {
  constexpr std::int64_t rounds = 1000, steps = 2, drawn = 3;
  constexpr int nodes = 7;
  Trial trial = unequal_nodes("star", nodes);
  trial.lasting(rounds).options.record.nodes = trial.options.record.node_work = true;
  for (const auto& [type, vectors] : {std::pair("fedavg", 1), {"scaffold", 2}}) {
    Value entry = R"({"step_size": 0.004, "steps": 2, "participation": 0.4})"_json;
    entry.set("type", type);
    const RunResult result = run(trial, entry, R"({"latency": "1ms", "compute": "5ms"})"_json);
    std::int64_t turns = 0, answers = 0;
    for (int node = 0; node < nodes; ++node) {
      const std::int64_t own = result.node_work[node].gradient_rows / (steps * (node + 2));
      CHECK(std::abs(own - rounds * drawn / nodes) < 63);  // four standard deviations
      turns += own;
      if (node == 0) continue;
      answers += own;
      CHECK(result.nodes[node].messages == own);
    }
    CHECK(turns == rounds * drawn);
    CHECK(result.nodes[0].messages == answers);
    CHECK(result.last.traffic.bits == 2 * answers * vectors * 2 * 64);
    CHECK(result.last.time == rounds * 7'000'000);
  }
}

TEST_CASE("a sample of the nodes gives the same run on both engines") {
  for (const char* network : {R"({"delay": {"type": "exponential", "mean": "1ms"}, "sync": "local",
                                  "compute": {"type": "exponential", "mean": "2ms"}})",
                              R"({"latency": "1ms", "compute": "1ms", "loss": 0.2})"}) {
    Trial trial = unequal_nodes("complete", 6);
    trial.lasting(40).options.record.estimates = true;
    const Value entry =
        R"({"type": "scaffold", "step_size": 0.01, "participation": 0.3, "server": 2})"_json;
    const RunResult fast = run(trial, entry, parse_json(network));
    REQUIRE(fast.status == Status::iteration_limit);
    trial.options.engine = Engine::events;
    CHECK(fast == run(trial, entry, parse_json(network)));
  }
}

TEST_CASE("a momentum of 0 changes nothing but the flops, in each method that takes it") {
  std::vector<std::string> takers;
  for (const Method& method : built_in_methods()) {
    if (!method.takes_optimizer) continue;
    takers.push_back(method.declaration.name);
    Value entry = R"({"step_size": 0.01})"_json;
    if (takers.back() == "et_dgd") entry.set("threshold", 0.01);
    if (takers.back() == "choco") entry.set("gossip_step", 0.3);
    Trial trial = unequal_nodes("ring", 5);
    trial.lasting(10).options.record.estimates = true;
    const Value network = R"({"latency": "1ms", "compute": "1ms"})"_json;
    const RunResult plain = trial.run(method, entry, network);
    entry.set("optimizer", R"({"type": "momentum", "beta": 0})"_json);
    const RunResult without = trial.run(method, entry, network);
    CHECK(without.estimates == plain.estimates);
    CHECK(without.last.work.flops > plain.last.work.flops);
    entry.set("optimizer", "momentum");
    CHECK(trial.run(method, entry, network).estimates != plain.estimates);
  }
  CHECK(takers == std::vector<std::string>{"dgd", "et_dgd", "local_sgd", "fedavg", "choco",
                                           "ad_psgd", "push_sum"});
}

TEST_CASE("schedules follow their formulas") {
  const auto schedule = [](const Value& json) {
    return Schedule(Settings(resolve(json, step_size_parameter(gradient_step).type)));
  };
  const Schedule cosine = schedule(R"({"type": "cosine", "initial": 2, "iterations": 50})"_json);
  for (int k = 1; k <= 51; ++k) {
    CHECK(std::abs(cosine(k) - 1 - std::cos(std::numbers::pi * (k - 1) / 50)) < 1e-14);
  }
  CHECK(cosine(80) == 0);
  const Schedule steps =
      schedule(R"({"type": "steps", "initial": 8, "factor": 0.5, "at": [5, 7], "warmup": 4})"_json);
  int k = 0;
  for (const double value : {2, 4, 6, 8, 8, 4, 4, 2, 2}) CHECK(steps(++k) == value);
}

}  // namespace
}  // namespace consensim::testing
