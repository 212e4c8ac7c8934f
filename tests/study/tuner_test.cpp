#include <set>

#include <doctest/doctest.h>

#include <consensim/study/tune/search_space.hpp>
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
                           make_network(network), trial.options, {{&cost_column(objective)}})
                          .front();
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
    trial.options.record.transmissions = 1;
    for (const char* objective : {"messages", "time"}) {
      const Tuned tuned = tuned_on(trial, R"({"type": "coca"})"_json, objective,
                                   R"({"delay": {"type": "exponential", "mean": "1ms"}})"_json);
      CHECK(run(trial, tuned.settings).transmissions.at(0).iteration == 1);
    }
  }
}

TEST_CASE("nor does it under a budget, where the target is not reached") {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    Trial trial = small_trial(seed);
    trial.options.record.transmissions = 1;
    trial.options.stop.error = 0;
    trial.options.stop.budgets = {{&cost_column("messages"), 300}};
    const Tuned tuned = tuned_on(trial, R"({"type": "coca"})"_json);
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

TEST_CASE("a threshold that is given may keep the nodes waiting, if that saves messages") {
  Trial trial = small_trial();
  trial.options.record.transmissions = 1;
  Value entry =
      R"({"type": "coca", "penalty": 1, "threshold": {"type": "geometric", "initial": 100}})"_json;
  const RunResult tuned = run(trial, tuned_on(trial, entry).settings);
  CHECK(tuned.transmissions.at(0).iteration > 1);
  for (const double ratio : {0.001, 0.5, 0.8, 0.9}) {
    entry.find("threshold")->set("ratio", ratio);
    CHECK(tuned.last.traffic.messages <= 1.05 * run(trial, entry).last.traffic.messages);
  }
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
  CHECK_FALSE(tuned.reached);
  const double error = run(trial, tuned.settings).last.error;
  for (const double factor : {0.5, 2.0}) {
    const Value other = Value::Object{{"type", "dgd"},
                                      {"step_size", factor * tuned.settings["step_size"].number()}};
    CHECK(error < run(trial, other).last.error);
  }
}

// The built-in method, with the search for its first parameter started at this power of ten.
template <int power>
Method started_far_off(std::string_view name) {
  Method method = method_named(std::string(name));
  method.declaration.parameters.front().tuning->start = [](const Scales&) {
    return std::pow(10.0, power);
  };
  return method;
}

std::vector<Tuned> tuned_with(const Method& method, const Trial& trial, const Value& entry,
                              const TuneRule& rule, const Value& network = Value::Object{},
                              const PilotHook& hook = {}) {
  const Value resolved = resolve_method(method, entry);
  const Settings settings(resolved, "algorithms[0]");
  check_local_work(method, settings, make_network(network), trial.options.stop, rule);
  return tune({method, settings, *trial.topology, *trial.problem}, make_network(network),
              trial.options, rule, hook);
}

// Shows `see` each pilot.
PilotHook watching(std::function<void(const Value&, Fidelity, const Pilot&)> see) {
  return [see = std::move(see)](const Value& settings, Fidelity fidelity, const auto& run) {
    Pilot pilot = run();
    see(settings, fidelity, pilot);
    return pilot;
  };
}

const TuneRule for_messages_alone{{&cost_column("messages")}};

TEST_CASE("an optimum is followed far past the declared span, and the range's end is told") {
  Trial trial = small_trial();
  trial.options.stop.iterations = 2000;
  const Value entry = R"({"type": "admm"})"_json;
  const std::int64_t usual = run(trial, tuned_on(trial, entry).settings).last.iterations;
  const Tuned far = tuned_with(started_far_off<7>("admm"), trial, entry, for_messages_alone)[0];
  CHECK(far.finished);
  CHECK(run(trial, far.settings).last.iterations <= 1.1 * usual);

  const Tuned beyond = tuned_with(started_far_off<14>("admm"), trial, entry, for_messages_alone)[0];
  CHECK_FALSE(beyond.finished);
  check_mentions(beyond.notes.at(0), {"penalty", "edge of the range"});
}

const Value separable = R"({"type": "logistic", "l2": 1e-5,
    "data": {"type": "synthetic", "dimension": 8, "samples": 15, "noise": 0.01}})"_json;

TEST_CASE("costs that are flat at the optimum, or have a kink, are tuned as well as by hand") {
  const auto check = [](const Value& problem, double by_hand) {
    Trial trial(R"({"type": "ring", "nodes": 10})"_json, problem);
    trial.options.stop.iterations = 5000;
    const Value given = Value::Object{{"type", "admm"}, {"penalty", by_hand}};
    const RunResult tuned = run(trial, tuned_on(trial, R"({"type": "admm"})"_json).settings);
    CHECK(tuned.status == Status::converged);
    CHECK(tuned.last.iterations <= 1.1 * run(trial, given).last.iterations);
  };
  check(R"({"type": "geometric_median", "l2": 1e-6,
            "data": {"type": "synthetic", "dimension": 3}})"_json,
        0.22);
  check(separable, 0.001);
}

TEST_CASE("where the error swings, the tuner does as well as a grid that is fine enough to tell") {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    Trial trial(R"({"type": "ring", "nodes": 10})"_json, separable, seed);
    const Value tuned = tuned_on(trial, R"({"type": "admm"})"_json).settings;
    trial.options.stop.iterations = run(trial, tuned).last.iterations * 5 / 6;
    for (int step = -40; step <= 40; ++step) {
      const Value entry = Value::Object{
          {"type", "admm"}, {"penalty", tuned["penalty"].number() * std::pow(1.03, step)}};
      CHECK(run(trial, entry).status == Status::iteration_limit);
    }
  }
}

TEST_CASE("a quick first drop does not lure the search to a dead end with hardly any gossip") {
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    Trial trial(R"({"type": "ring", "nodes": 8})"_json,
                R"({"type": "least_squares",
                    "data": {"type": "synthetic", "dimension": 5, "samples": 8}})"_json,
                seed);
    trial.options.stop.iterations = 4000;
    const Tuned tuned =
        tuned_on(trial, R"({"type": "beer", "compressor": {"type": "random_k", "k": 1}})"_json);
    CHECK_MESSAGE(run(trial, tuned.settings).status == Status::converged, to_json(tuned.settings));
  }
}

TEST_CASE("a method that draws its own numbers is tuned on more than one draw") {
  Trial trial = small_trial();
  trial.options.stop.error = 1e-2;
  // The whole runs of the values that were chosen.
  const auto draws_of = [&](const Value& entry) {
    std::multiset<std::string> whole;
    const auto see = [&](const Value& settings, Fidelity /*fidelity*/, const Pilot& pilot) {
      if (pilot.reached()) whole.insert(to_json(settings));
    };
    const auto tuned = tuned_with(method_named(entry["type"].text()), trial, entry,
                                  for_messages_alone, Value::Object{}, watching(see));
    return whole.count(to_json(tuned[0].settings));
  };
  CHECK(draws_of(R"({"type": "idling_dgd"})"_json) > 2);
  CHECK(draws_of(R"({"type": "walk_admm"})"_json) > 2);
  CHECK(draws_of(R"({"type": "dgd"})"_json) <= 2);  // the second only asks whether draws differ
}

TEST_CASE("retries and random delays do not move a value that only decides when the run ends") {
  const Value noisy = R"({"loss": 0.2, "retransmit": "5ms",
                          "delay": {"type": "exponential", "mean": "2ms"}})"_json;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Trial trial = small_trial(seed);
    const Value entry = R"({"type": "admm"})"_json;
    const auto cheap = [](const Value& /*settings*/, Fidelity fidelity, const Pilot& /*pilot*/) {
      CHECK(fidelity == Fidelity::surrogate);
    };
    const auto tuned = tuned_with(method_named("admm"), trial, entry, {{&cost_column("time")}},
                                  noisy, watching(cheap));
    CHECK(run(trial, tuned[0].settings, noisy).last.iterations <=
          run(trial, tuned_on(trial, entry, "iterations").settings).last.iterations + 1);
  }
}

TEST_CASE("a pilot ends once its nodes agree on a wrong point, whatever the limit") {
  Trial trial = small_trial();
  trial.options.stop.iterations = 20'000;
  const Value resolved =
      resolve_method(method_named("admm"), R"({"type": "admm", "penalty": 1})"_json);
  const Settings settings(resolved);
  Testbed testbed({method_named("admm"), settings, *trial.topology, *trial.problem},
                  make_network(R"({"loss": 0.2})"_json), trial.options, Fidelity::exact, {});
  const Pilot& pilot = testbed.run(resolved, 1, unlimited);
  CHECK(pilot.status == Status::settled);
  CHECK(pilot.last().iterations <= 2048);
}

TEST_CASE("where the network decides between candidates, the finalists run on the real one") {
  const Trial trial = small_trial();
  std::set<std::string> all, confirmed;
  const auto see = [&](const Value& settings, Fidelity fidelity, const Pilot& /*pilot*/) {
    all.insert(to_json(settings));
    if (fidelity == Fidelity::exact) confirmed.insert(to_json(settings));
  };
  const Value lossy = R"({"loss": 0.2, "retransmit": "50ms", "latency": "1ms"})"_json;
  tuned_with(method_named("coca"), trial, R"({"type": "coca"})"_json, {{&cost_column("time")}},
             lossy, watching(see));
  CHECK(confirmed.size() >= 2);
  CHECK(confirmed.size() <= 3);
  CHECK(all.size() > 50);
}

TEST_CASE("a threshold is known by its declaration, whatever it is called") {
  Method method = method_named("coca");
  std::ranges::find(method.declaration.parameters, "threshold", &Parameter::name)->name = "gate";
  const Value resolved = resolve_method(method, R"({"type": "coca"})"_json);
  const TuningSpace space(method, Settings(resolved));
  REQUIRE(space.size() == 3);
  for (const TuningSpace::Axis& axis : space.axes())
    CHECK(axis.fades() == (axis.keys[0] == "gate"));
}

TEST_CASE("tune.effort scales the number of runs that a search makes") {
  const Trial trial = small_trial();
  const auto runs_at = [&](double effort) {
    int runs = 0;
    tuned_with(method_named("coca"), trial, R"({"type": "coca"})"_json,
               {for_messages_alone.objectives, effort}, Value::Object{},
               watching([&](const auto&...) { ++runs; }));
    return runs;
  };
  const int usual = runs_at(1);
  CHECK(usual < 600);
  CHECK(runs_at(0.25) < usual / 2);
  CHECK(runs_at(3) > 2 * usual);
}

TEST_CASE("a parameter that trades local work for messages is tuned only where work counts") {
  Method method = method_named("relaxed_admm");
  const auto relaxation =
      std::ranges::find(method.declaration.parameters, "relaxation", &Parameter::name);
  relaxation->tuning->local_work = true;
  const Trial trial = small_trial();
  const Value entry = R"({"type": "relaxed_admm", "relaxation": "tune"})"_json;
  const TuneRule both{{&cost_column("messages"), &cost_column("time")}};
  check_refusal([&] { tuned_with(method, trial, entry, both); },
                {"algorithms[0].relaxation", "local work is free", "network.work"});

  const auto tuned = tuned_with(method, trial, entry, both, R"({"work": {"solve": "1ms"}})"_json);
  CHECK(tuned[0].settings["relaxation"] == 0.5);
  check_mentions(tuned[0].notes.at(0), {"left at its default"});
  CHECK(tuned[1].settings["relaxation"] != 0.5);
}

TEST_CASE("the tuner says when it hides the bias that loss causes") {
  Trial trial = small_trial();
  trial.options.stop.iterations = 4000;
  const Value lossy = R"({"loss": 0.1})"_json;
  check_mentions(tuned_on(trial, R"({"type": "admm"})"_json, "messages", lossy).notes.at(0),
                 {"loss biases", "smaller penalty", "retransmit"});
  CHECK(tuned_on(trial, R"({"type": "relaxed_admm"})"_json, "messages", lossy).notes.empty());
}

}  // namespace
}  // namespace consensim::testing
