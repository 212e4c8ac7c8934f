#include <doctest/doctest.h>

#include <consensim/study/tune/tuner.hpp>

#include "algorithms/named.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

Trial small_trial(std::uint64_t seed = 1, double weight = 1) {
  Value problem =
      R"({"type": "least_squares", "data": {"type": "synthetic", "dimension": 3, "samples": 6}})"_json;
  problem.set("weight", weight);
  return {R"({"type": "random", "nodes": 8, "edges": 12})"_json, problem, seed};
}

Tuned tuned_on(const Trial& trial, const Value& entry, std::string_view objective = "messages",
               const Value& network = Value::Object{}) {
  const Method& method = method_named(entry["type"].text());
  const Value resolved = resolve_method(method, entry);
  const Settings settings(resolved);
  const Tuned tuned = tune({method, settings, *trial.topology, *trial.problem},
                           make_network(network), trial.options, cost_column(objective));
  CHECK_FALSE(needs_tuning(method, Settings(tuned.settings)));
  return tuned;
}

TEST_CASE("every method can be tuned from its bare name") {
  Trial trial = small_trial();
  trial.options.stop.error = 1e-3;
  trial.options.stop.iterations = 5000;
  for (const Method& method : built_in_methods()) {
    Value entry = Value::Object{{"type", method.declaration.name}};
    if (entry["type"] == "qc_admm") entry.set("resolution", 0.001);
    const Tuned tuned = tuned_on(trial, entry);
    CHECK_MESSAGE(run(trial, tuned.settings).status == Status::converged, to_json(tuned.settings));
  }
}

TEST_CASE("a tuned parameter is as good as the best of a grid, whatever the problem's scale") {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const double weight = seed % 2 == 0 ? 1e4 : 1e-3;
    const Trial trial = small_trial(seed, weight);
    std::int64_t best = unlimited;
    for (int step = -50; step <= 50; ++step) {
      const Value entry =
          Value::Object{{"type", "admm"}, {"penalty", weight * std::pow(1.05, step)}};
      best = std::min(best, run(trial, entry).last.traffic.messages);
    }
    const Tuned tuned = tuned_on(trial, R"({"type": "admm"})"_json);
    CHECK(run(trial, tuned.settings).last.traffic.messages <= 1.05 * best);
    CHECK(tuned.notes.empty());
  }
}

TEST_CASE("a tuned threshold does not keep the nodes waiting before the first message") {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    Trial trial = small_trial(seed);
    const Tuned tuned = tuned_on(trial, R"({"type": "coca"})"_json);
    trial.options.record.transmissions = 1;
    CHECK(run(trial, tuned.settings).transmissions.at(0).iteration == 1);
  }
}

TEST_CASE("only open parameters are tuned, for the objective that is asked") {
  const Trial trial = small_trial();
  const Value entry =
      R"({"type": "coca", "penalty": 1.25, "threshold": {"type": "geometric", "initial": 2}})"_json;
  const Tuned for_messages = tuned_on(trial, entry);
  CHECK(for_messages.settings["penalty"] == 1.25);
  CHECK(for_messages.settings["threshold"]["initial"] == 2);
  const Progress thrifty = run(trial, for_messages.settings).last;
  const Progress quick = run(trial, tuned_on(trial, entry, "iterations").settings).last;
  CHECK(thrifty.traffic.messages < quick.traffic.messages);
  CHECK(quick.iterations < thrifty.iterations);

  CHECK(tuned_on(trial, R"({"type": "relaxed_admm"})"_json).settings["relaxation"] == 0.5);
  CHECK(tuned_on(trial, R"({"type": "relaxed_admm", "relaxation": "tune"})"_json)
            .settings["relaxation"] != 0.5);
  CHECK(tuned_on(trial, R"({"type": "coca", "penalty": 1, "threshold": "tune"})"_json)
            .settings["threshold"]["type"] == "geometric");
}

TEST_CASE("tuning for time takes the network into account") {
  const Trial trial = small_trial();
  const Value network =
      R"({"latency": "1s", "delay": {"type": "exponential", "mean": "1ms"}})"_json;
  const auto time_for = [&](std::string_view objective) {
    return run(trial, tuned_on(trial, R"({"type": "coca"})"_json, objective, network).settings,
               network)
        .last.time;
  };
  CHECK(time_for("time") < time_for("messages"));
}

TEST_CASE("the tuner says when nothing reaches the target, and then minimises the error") {
  Trial trial = small_trial();
  trial.options.stop.iterations = 2000;
  const Tuned tuned = tuned_on(trial, R"({"type": "dgd"})"_json);
  check_mentions(tuned.notes.at(0), {"smallest final error"});
  const double error = run(trial, tuned.settings).last.error;
  for (const double factor : {0.5, 2.0}) {
    const Value other = Value::Object{{"type", "dgd"},
                                      {"step_size", factor * tuned.settings["step_size"].number()}};
    CHECK(error < run(trial, other).last.error);
  }
}

TEST_CASE("the tuner says when the best lies at the edge of the range") {
  // Where every node has the same cost, the first step is exact as the penalty goes to 0.
  Trial trial(R"({"type": "ring", "nodes": 5})"_json,
              R"({"type": "average", "data": {"type": "synthetic", "point": 3}})"_json);
  trial.lasting(1);
  check_mentions(tuned_on(trial, R"({"type": "admm"})"_json).notes.at(0),
                 {"penalty", "lower edge"});
}

}  // namespace
}  // namespace consensim::testing
