// Nodes that go down, on every route.
#include <doctest/doctest.h>

#include <consensim/sim/nodes/crashes.hpp>

#include "algorithms/named.hpp"
#include "support/draw.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

constexpr Time millisecond = 1'000'000;

// Three nodes in a line, whose points are 0, 3 and 9. A message takes 1 ms, and so does an update.
Trial three_points(std::int64_t iterations) {
  Trial trial(R"({"type": "line", "nodes": 3})"_json,
              R"({"type": "average", "data": {"type": "inline",
      "nodes": [{"point": [0]}, {"point": [3]}, {"point": [9]}]}})"_json);
  trial.lasting(iterations).options.record.estimates = trial.options.record.nodes = true;
  return trial;
}

RunResult crash(const Trial& trial, const char* method, const char* sync, const char* crashes) {
  return run(trial, parse_json(method),
             Value::Object{{"latency", "1ms"},
                           {"compute", "1ms"},
                           {"sync", sync},
                           {"crashes", parse_json(crashes)}});
}

constexpr const char* admm_entry = R"({"type": "admm", "penalty": 1})";

TEST_CASE("a barrier does not wait, and the error is over the nodes that are up") {
  const RunResult result =
      crash(three_points(5), admm_entry, "barrier", R"([{"node": 2, "from": "4500us"}])");
  CHECK(result.last.time == 10 * millisecond);
  CHECK(result.nodes.at(2).messages == 2);
  CHECK(result.fates.lost == 3);
  const std::vector<double>& x = result.estimates;
  CHECK(result.last.error ==
        doctest::Approx(((x[0] - 4) * (x[0] - 4) + (x[1] - 4) * (x[1] - 4)) / 32));
}

TEST_CASE("the clock goes on when the only node that anyone sends to is down") {
  const RunResult result =
      run(three_points(30), parse_json(admm_entry),
          R"({"latency": "1ms", "crashes": [{"node": 1, "from": "10ms", "until": "20ms"}]})"_json);
  CHECK(result.last.time == 30 * millisecond);
  CHECK(result.nodes.at(1).broadcasts == 20);
}

TEST_CASE("under local the neighbours wait, and the iterates are those without the crash") {
  const Trial trial = three_points(5);
  const RunResult result =
      crash(trial, admm_entry, "local", R"([{"node": 2, "from": "4500us", "until": "50ms"}])");
  CHECK(result.estimates == crash(trial, admm_entry, "local", "[]").estimates);
  // Its third update ends at 50.5 ms, and node 1 hears of it at 51.5 ms. Two rounds follow.
  CHECK(result.last.time == 55'500'000);
  const RunResult stuck = crash(trial, admm_entry, "local", R"([{"node": 2, "from": "4500us"}])");
  CHECK(stuck.status == Status::stalled);
  check_mentions(stuck.reason, {"node 1 waits for node 2", "4.50 ms", "never returns"});
  CHECK(crash(trial, admm_entry, "barrier",
              R"([{"node": 0}, {"node": 1}, {"node": 2, "from": "3ms"}])")
            .status == Status::stalled);
}

TEST_CASE("a node that has lost its state starts again, and one that has kept it does not") {
  // With a step of 1/2 and no neighbour heard, dgd's first update takes node 2 to half its point.
  const char* dgd = R"({"type": "dgd", "step_size": 0.5})";
  const auto after_return = [&](const char* crashes) {
    return crash(three_points(4), dgd, "barrier", crashes).estimates.at(2);
  };
  CHECK(after_return(R"([{"node": 2, "from": "4100us", "until": "5ms", "state": "lost"}])") == 4.5);
  CHECK(after_return(R"([{"node": 2, "from": "4100us", "until": "5ms"}])") != 4.5);
}

TEST_CASE("a token waits with its holder, or is lost with its state") {
  const Trial trial = three_points(4);
  const char* walk = R"({"type": "walk_admm", "penalty": 2, "walk": [0, 1, 2, 1]})";
  const RunResult kept =
      crash(trial, walk, "barrier", R"([{"node": 1, "from": "2500us", "until": "20ms"}])");
  CHECK(kept.last.time == 8 * millisecond + 17'500'000);
  CHECK(kept.estimates == crash(trial, walk, "barrier", "[]").estimates);
  const RunResult lost =
      crash(trial, walk, "barrier",
            R"([{"node": 1, "from": "2500us", "until": "20ms", "state": "lost"}])");
  CHECK(lost.status == Status::stalled);
  CHECK(lost.last.iterations == 1);
  check_mentions(lost.reason, {"token", "node 1"});

  const RunResult apart = crash(trial, walk, "barrier", R"([{"node": 2, "from": "6500us"}])");
  const std::vector<double>& y = apart.estimates;
  CHECK(apart.last.error ==
        doctest::Approx(((y[0] - 4) * (y[0] - 4) + (y[1] - 4) * (y[1] - 4)) / 32));
}

TEST_CASE("relaxed_admm reaches the optimum through churn") {
  Trial trial = three_points(5000);
  trial.options.stop.error = 1e-16;
  for (const char* sync : {"barrier", "local", "async"}) {
    const RunResult result =
        crash(trial, R"({"type": "relaxed_admm", "penalty": 1})", sync,
              R"({"up": {"type": "exponential", "mean": "20ms"}, "down": "5ms"})");
    CHECK_MESSAGE(result.status == Status::converged, std::string(sync), " ", result.reason);
  }
}

Value crashing_network(Draw& draw) {
  Value network = draw.reliable_network();
  network.set("medium", draw.one_of(R"(["links", "uplink", "radio", "shared"])"_json));
  if (network["medium"] == "shared") network.set("download", "500kbps");
  network.set(
      "sync",
      draw.one_of(R"(["barrier", "local", "async", {"type": "deadline", "period": "4ms"}])"_json));
  network.set("compute", R"({"type": "exponential", "mean": "1ms"})"_json);
  network.set("crashes", draw.one_of(R"([
      {"up": {"type": "exponential", "mean": "40ms"}, "down": {"type": "exponential", "mean": "15ms"}},
      {"up": {"type": "exponential", "mean": "200ms"}, "down": "10ms", "state": "lost"},
      [{"node": 0, "until": "5ms"}, {"node": 2, "from": "8ms", "until": "30ms", "state": "lost"}, {"node": 2, "from": "20ms", "until": "50ms"}],
      [{"node": 1, "from": "12ms"}]])"_json));
  if (draw.one_of("[true, false]"_json).flag()) {
    network.set("loss", 0.1);
    network.set("retransmit", "3ms");
  }
  return network;
}

TEST_CASE("a node that is down does and sends nothing, and every message is accounted for") {
  const Value entries =
      R"([{"type": "relaxed_admm", "penalty": 1}, {"type": "d_admm", "penalty": 1},
      {"type": "gradient_tracking", "step_size": 0.003}, {"type": "push_sum", "step_size": 0.01},
      {"type": "fedavg", "step_size": 0.01}, {"type": "choco", "step_size": 0.01, "gossip_step": 0.2},
      {"type": "ad_psgd", "step_size": 0.01}, {"type": "walk_admm", "penalty": 20}])"_json;
  std::int64_t lost = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Draw draw(seed);
    Trial trial = draw.trial();
    trial.options.record.events = 1'000'000;
    const Value entry = draw.one_of(entries);
    const Value written = crashing_network(draw);
    const Method& method = method_named(entry["type"].text());
    const Network network = make_network(written);
    if (!objection(method, network).empty()) continue;
    INFO("seed ", seed, " ", to_json(entry), " ", to_json(written));
    const RunResult result = run(trial, entry, written);
    REQUIRE_MESSAGE(result.status != Status::failed, result.reason);
    const Fates& fates = result.fates;
    CHECK(result.last.traffic.messages == fates.delivered + fates.lost + fates.in_flight);
    CHECK(fates.in_flight >= 0);
    lost += fates.lost;

    const Settings settings(entry);
    const Experiment experiment{method, settings, *trial.topology, *trial.problem};
    Crashes crashes({experiment, trial.options}, network);
    const auto breaks_the_rule = [&](const Span& span) {
      const bool works = span.kind == Span::Kind::compute || span.kind == Span::Kind::work;
      if (works) return crashes.next(span.node, span.start).from < span.end;
      const bool delivered = span.kind != Span::Kind::lost;
      return crashes.down(span.node, span.start) ||
             (delivered && crashes.down(span.receiver, span.end));
    };
    CHECK(std::ranges::none_of(result.timeline, breaks_the_rule));
  }
  CHECK(lost > 1000);
}

TEST_CASE("random crashes keep a node down for its share of the time, whatever was asked before") {
  const Trial trial = three_points(1);
  const Network network = make_network(
      R"({"crashes": {"up": {"type": "exponential", "mean": "3ms"}, "down": {"type": "exponential", "mean": "1ms"}}})"_json);
  const Value none = Value::Object{};
  const Settings settings(none);
  const Experiment experiment{method_named("admm"), settings, *trial.topology, *trial.problem};
  Crashes forward({experiment, trial.options}, network);
  Crashes backward({experiment, trial.options}, network);
  std::vector<bool> down(4000);
  for (Time i = 0; i < 4000; ++i) down[i] = forward.down(1, 5 * i * millisecond);
  CHECK(std::abs(std::ranges::count(down, true) - 1000) < 120);
  for (Time i = 3999; i >= 0; i -= 37) CHECK(backward.down(1, 5 * i * millisecond) == down[i]);
  check_refusal(
      [&] { check_fit(make_network(R"({"crashes": [{"node": 3}]})"_json), *trial.topology); },
      {"network.crashes[0]", "no node 3"});
}

}  // namespace
}  // namespace consensim::testing
