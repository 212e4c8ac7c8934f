// Small cases of the time model, worked by hand.
#include <doctest/doctest.h>

#include "sim/probes.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

Value pair_of_nodes() { return R"({"type": "line", "nodes": 2})"_json; }
Value star_of_four() { return R"({"type": "star", "nodes": 4})"_json; }

TEST_CASE("each medium queues and counts in its own way") {
  // A message of 64 + 36 bits takes 1 ms to transmit.
  Trial trial = trial_on(star_of_four(), 1);
  for (const Engine engine : {Engine::automatic, Engine::events}) {
    trial.options.engine = engine;
    const auto on = [&](const char* medium) {
      Value network =
          R"({"latency": "5ms", "bandwidth": "100kbps", "header_bits": 36, "compute": "2ms"})"_json;
      network.set("medium", medium);
      const Progress last = run_beat(trial, network).last;
      CHECK(last.traffic.messages == 6);
      return std::pair(last.time, last.traffic.bits);
    };
    CHECK(on("links") == std::pair<Time, std::int64_t>(8 * ms, 600));
    CHECK(on("uplink") == std::pair<Time, std::int64_t>(10 * ms, 600));
    CHECK(on("radio") == std::pair<Time, std::int64_t>(8 * ms, 400));
  }
}

TEST_CASE("the round that docs/time.md works by hand") {
  const Trial trial = trial_on(
      R"({"type": "edges", "nodes": 3, "edges": [[0, 1], [1, 2, {"latency": "20ms"}]]})"_json, 2);
  Value network =
      R"({"latency": "5ms", "bandwidth": "100kbps", "header_bits": 36, "medium": "uplink",
                      "compute": ["9ms", "2ms", "1ms"]})"_json;
  CHECK(iteration_times(run_beat(trial, network)) == std::vector<double>{24, 24});
  network.set("sync", "local");
  CHECK(iteration_times(run_beat(trial, network)) == std::vector<double>{24, 22});
}

TEST_CASE("a silent node sends beacons under local, of at least one bit") {
  const RunResult result = trial_on(star_of_four(), 5)
                               .run(beat(), R"({"senders": 1})"_json, R"({"sync": "local"})"_json);
  CHECK(result.last.traffic ==
        Traffic{.broadcasts = 5, .messages = 15, .beacons = 15, .bits = 15 * 64 + 15});
}

TEST_CASE("a drawn latency is fixed for the trial, and the same both ways") {
  Trial trial = trial_on(star_of_four(), 2);
  trial.options.record.events = 100;
  const RunResult result =
      run_beat(trial, R"({"latency": {"type": "uniform", "min": "1ms", "max": "9ms"}})"_json);
  std::vector<std::vector<Time>> by_leaf(4);
  for (const Span& span : result.timeline)
    by_leaf[std::max(span.node, span.receiver)].push_back(span.end - span.start);
  for (NodeId leaf = 1; leaf < 4; ++leaf)
    CHECK(by_leaf[leaf] == std::vector<Time>(4, by_leaf[leaf].at(0)));
  CHECK(by_leaf[1] != by_leaf[2]);
}

TEST_CASE("stragglers are the stated share of the nodes") {
  Trial trial = trial_on(R"({"type": "ring", "nodes": 20})"_json, 1);
  trial.options.record.events = 100;
  const RunResult result = run_beat(
      trial, R"({"compute": "1ms", "stragglers": {"fraction": 0.15, "slowdown": 7}})"_json);
  CHECK(result.last.time == 7 * ms);
  CHECK(std::ranges::count_if(result.timeline, [](const Span& span) {
          return span.kind == Span::Kind::compute && span.end == 7 * ms;
        }) == 3);
}

TEST_CASE("a deadline absorbs late messages in the exchange in which they arrive") {
  Trial trial = trial_on(pair_of_nodes(), 10);
  trial.options.record.estimates = true;
  const auto heard_with = [&](const char* key, const char* duration) {
    Value network = R"({"sync": {"type": "deadline", "period": "10ms"}})"_json;
    network.set(key, duration);
    const RunResult result = run_beat(trial, network);
    CHECK(result.last.time == 100 * ms);
    return std::pair(result.estimates[0], result.fates.in_flight);
  };
  CHECK(heard_with("latency", "10ms") == std::pair<double, std::int64_t>(10, 0));
  CHECK(heard_with("latency", "10000001ns") == std::pair<double, std::int64_t>(9, 2));
  CHECK(heard_with("latency", "25ms") == std::pair<double, std::int64_t>(8, 4));
  // Updates begin in iterations 1, 4, 7 and 10, and the last is not finished.
  CHECK(heard_with("compute", "25ms") == std::pair<double, std::int64_t>(7, 0));
}

TEST_CASE("an overtaken message never replaces a newer one") {
  Trial trial = trial_on(pair_of_nodes(), 1);
  trial.options.record.estimates = true;
  trial.options.record.events = 1000;
  for (std::int64_t iterations = 1; iterations < 40; ++iterations) {
    const RunResult result =
        run_beat(trial.lasting(iterations), R"({"delay": {"type": "exponential", "mean": "3ms"},
        "sync": {"type": "deadline", "period": "1ms"}})"_json);
    std::int64_t newest = 0;
    for (const Span& span : result.timeline) {
      if (span.receiver == 0 && span.end <= result.last.time)
        newest = std::max(newest, span.iteration);
    }
    CHECK(result.estimates[0] == newest);
  }
}

TEST_CASE("an outage loses the tries that start in it") {
  Trial trial = trial_on(star_of_four(), 10);
  Value network =
      R"({"latency": "1ms", "outages": [{"link": [2, 0], "from": "2ms", "until": "5ms"}]})"_json;
  CHECK(run_beat(trial, network).fates == Fates{.delivered = 54, .lost = 6});
  // The third exchange tries at 2, 4 and 6 ms.
  network.set("retransmit", "2ms");
  const RunResult retried = run_beat(trial, network);
  CHECK(retried.fates == Fates{.delivered = 60, .lost = 4});
  CHECK(retried.last.time == 14 * ms);
}

TEST_CASE("a run that can go no further says who waits for what") {
  const Trial trial = trial_on(star_of_four(), 100);
  Value network =
      R"({"latency": "1ms", "retransmit": "1ms", "outages": [{"node": 3, "from": "4ms"}]})"_json;
  for (const char* sync : {"barrier", "local"}) {
    network.set("sync", sync);
    const RunResult result = run_beat(trial, network);
    CHECK(result.status == Status::stalled);
    CHECK(result.last.iterations == 4);
    check_mentions(result.reason, {"node 3", "node 0", "iteration 5", "never ends"});
  }
  const RunResult token = trial.run(counter(), Value::Object{}, R"({"loss": 1})"_json);
  CHECK(token.status == Status::stalled);
  CHECK(token.fates.lost == 1);
  check_mentions(token.reason, {"waits for the token", "retransmit"});
}

TEST_CASE("a backlog that only grows ends the run") {
  Trial trial = trial_on(R"({"type": "complete", "nodes": 40})"_json, 100'000);
  const RunResult result = run_beat(
      trial, R"({"bandwidth": "1bps", "sync": {"type": "deadline", "period": "1us"}})"_json);
  CHECK(result.status == Status::stalled);
  check_mentions(result.reason, {"faster than the links carry"});
}

TEST_CASE("under async an iteration is n updates, and nodes keep their own pace") {
  Trial trial = trial_on(pair_of_nodes(), 20);
  trial.options.record.nodes = true;
  const RunResult result =
      run_beat(trial, R"({"sync": "async", "latency": "1s", "compute": ["1ms", "3ms"]})"_json);
  CHECK(result.last.time == 30 * ms);
  CHECK(result.nodes[0].broadcasts == 30);
  CHECK(result.nodes[1].broadcasts == 10);
  CHECK(result.fates.in_flight == 40);
}

TEST_CASE("under async a node that computes in no time cannot hold the clock still") {
  Trial trial = trial_on(pair_of_nodes(), 20);
  // Node 1 is silent, and keeps the pace of a message of 64 bits.
  const RunResult paced = trial.run(beat(), R"({"senders": 1})"_json,
                                    R"({"sync": "async", "bandwidth": "64kbps"})"_json);
  CHECK(paced.last.time == 19 * ms);
  CHECK(paced.last.traffic.broadcasts == 20);

  const RunResult stuck = run_beat(trial, R"({"sync": "async", "compute": ["1ms", 0]})"_json);
  CHECK(stuck.status == Status::stalled);
  check_mentions(stuck.reason, {"node 1", "network.compute"});
  CHECK(run_beat(trial, R"({"sync": "async"})"_json).last.iterations == 20);
}

TEST_CASE("a run says so when its clock never got past an outage") {
  const Trial trial = trial_on(star_of_four(), 20);
  Value network = R"({"latency": "1ms", "outages": [{"node": 0, "until": "5ms"}]})"_json;
  check_mentions(run_beat(trial, network).reason, {"at 0 s", "network.outages[0]"});
  network.set("compute", "1ms");
  CHECK(run_beat(trial, network).reason.find("outages") == std::string::npos);
}

TEST_CASE("a limit of 0 iterations is one iteration on both engines") {
  Trial trial = trial_on(pair_of_nodes(), 1);
  trial.options.stop.iterations = 0;
  const RunResult fast = run_beat(trial, R"({"sync": "local"})"_json);
  trial.options.engine = Engine::events;
  CHECK(fast == run_beat(trial, R"({"sync": "local"})"_json));
}

TEST_CASE("the time limit keeps the last iteration within it, and the clock never wraps") {
  Trial trial = trial_on(pair_of_nodes(), 100);
  trial.options.record.estimates = true;
  for (const Engine engine : {Engine::automatic, Engine::events}) {
    trial.options.engine = engine;
    for (const Method* method : {&beat(), &counter()}) {
      trial.options.stop.time = 10 * ms;
      const RunResult limited = trial.run(*method, Value::Object{}, R"({"latency": "3ms"})"_json);
      CHECK(limited.status == Status::time_limit);
      CHECK(limited.last.time == 9 * ms);
      CHECK(limited.estimates[0] == 3);
      trial.options.stop.time = never;
      const RunResult overflowed =
          trial.run(*method, Value::Object{}, R"({"latency": "1000000h", "sync": "local"})"_json);
      CHECK(overflowed.status == Status::time_limit);
      CHECK(overflowed.last.iterations == 2);
    }
  }
}

TEST_CASE("networks that could not end, or do not fit the graph, are refused") {
  const auto refused = [](const Value& json, std::initializer_list<std::string_view> parts) {
    check_refusal([&] { check_fit(make_network(json), *trial_on(star_of_four(), 1).topology); },
                  parts);
  };
  refused(R"({"sync": "local", "loss": 0.1})"_json, {"network.sync", "deadlock", "retransmit"});
  refused(R"({"sync": "local", "outages": [{"node": 1}]})"_json, {"deadlock"});
  refused(R"({"loss": 1, "retransmit": "1ms"})"_json, {"network.loss", "0.999"});
  refused(R"({"retransmit": "1ns", "outages": [{"node": 1, "until": "1h"}]})"_json,
          {"outages[0]", "retransmit"});
  refused(R"({"outages": [{"link": [1, 2]}]})"_json, {"outages[0]", "not neighbours"});
  refused(R"({"outages": [{"node": 4}]})"_json, {"no node 4"});
  refused(R"({"compute": ["1ms"]})"_json, {"network.compute", "4 nodes"});
  refused(R"({"sync": "deadline"})"_json, {"network.sync.period", "missing"});
}

}  // namespace
}  // namespace consensim::testing
