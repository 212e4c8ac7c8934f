// The media csma and tdma, and energy: against ns-3, Bianchi's model and closed forms.
#include <doctest/doctest.h>

#include "algorithms/named.hpp"
#include "support/draw.hpp"
#include "support/files.hpp"
#include "support/samples.hpp"

namespace consensim::testing {
namespace {

constexpr Time microsecond = 1000;
constexpr Time byte_time = 32 * microsecond;  // of 802.15.4
constexpr Time tdma_slot = 10'000 * microsecond;

Value radio_admm() { return R"({"type": "admm", "penalty": 1})"_json; }

Trial averaging_on(const char* shape, int nodes, int dimension) {
  Value problem = R"({"type": "average", "data": {"type": "synthetic"}})"_json;
  problem.find("data")->set("dimension", dimension);
  Trial trial(Value::Object{{"type", shape}, {"nodes", nodes}}, problem);
  trial.options.record.nodes = true;
  return trial;
}

Value motes(const char* medium, Value more = Value::Object{}) {
  more.set("medium", medium);
  if (more["radio"].is_null()) more.set("radio", "802.15.4");
  return more;
}

auto in_joules(Time time, double watts) {
  return doctest::Approx(static_cast<double>(time) * watts / 1e9).epsilon(1e-12).scale(0);
}

TEST_CASE("csma takes as long as ns-3's radios, and loses as much") {
  constexpr int trials = 5;
  const Value file = parse_json(read_file(source_path("tests/measured_radio.json")));
  std::vector<double> errors;
  for (const Value& measured : file["cases"].list()) {
    INFO(measured["name"].text());
    const Value& scenario = measured["scenario"];
    Trial trial(scenario["topology"], scenario["problem"]);
    trial.lasting(static_cast<std::int64_t>(scenario["stop"]["iterations"].number()));
    double seconds = 0;
    double lost = 0;
    for (int number = 0; number < trials; ++number) {
      trial.options.trial = trial_stream(1, number);
      const RunResult result = run(trial, scenario["algorithms"].list()[0], scenario["network"]);
      seconds += static_cast<double>(result.last.time) / 1e9 / trials;
      lost += static_cast<double>(result.fates.lost) /
              static_cast<double>(result.last.traffic.messages) / trials;
    }
    errors.push_back(std::abs(seconds / mean_of(Settings(measured["seconds"]).reals()) - 1));
    CHECK(errors.back() < 0.25);
    CHECK(std::abs(lost - mean_of(Settings(measured["lost"]).reals())) < 0.08);
  }
  REQUIRE(errors.size() == 30);
  std::ranges::sort(errors);
  CHECK(errors[15] < 0.08);
}

// The model assumes that no frame is ever given up.
TEST_CASE("saturated 802.11a carries what Bianchi's model says") {
  const Value network = motes(
      "csma",
      R"({"radio": {"type": "802.11a", "hears": "all", "tries": 1000}, "sync": "async", "real_bits": 1000})"_json);
  for (const auto& [stations, mbps] : {std::pair(5, 4.71), {10, 4.35}, {20, 3.99}, {50, 3.51}}) {
    Trial trial = averaging_on("ring", stations, 12);
    trial.options.stop = {.error = 0, .time = 60'000'000'000};
    const RunResult result = run(trial, R"({"type": "dgd", "step_size": 0.01})"_json, network);
    const double carried =
        12e6 * static_cast<double>(result.fates.delivered) / static_cast<double>(result.last.time);
    CHECK(carried == doctest::Approx(mbps).epsilon(0.03).scale(0));
  }
}

TEST_CASE("a lone frame under csma takes its backoff and its air time") {
  Trial trial = averaging_on("line", 2, 5);
  const Value walk = R"({"type": "walk_admm", "penalty": 4, "walk": [0, 1]})"_json;
  const RunResult wifi = run(trial.lasting(1), walk, motes("csma", R"({"radio": "802.11a"})"_json));
  // 76 bytes and 22 bits fill 27 symbols of 24 bits.
  CHECK(wifi.last.time == (34 + 20 + 27 * 4) * microsecond);
  CHECK(wifi.last.traffic.bits == 8 * (76 + 14) + 2 * 22);

  // Each pass but the first also waits for the last one's acknowledgement and two turns.
  const RunResult passes = run(trial.lasting(2000), walk, motes("csma"));
  const double each = 3.5 * 320 + 128 + 192 + 57 * 32 + (192 + 11 * 32 + 192);
  CHECK(static_cast<double>(passes.last.time) / 2000 / microsecond ==
        doctest::Approx(each).epsilon(0.01));
  CHECK(passes.last.traffic.bits == 2000 * 8 * (57 + 11));
  CHECK(passes.fates.lost == 0);
}

TEST_CASE("under csma a radio listens whenever it does not send") {
  const RunResult result = run(averaging_on("star", 6, 5).lasting(20), radio_admm(), motes("csma"));
  for (NodeId node = 0; node < 6; ++node) {
    const Time sending = result.nodes[node].bits / 8 * byte_time;
    CHECK(result.node_energy[node].transmit == in_joules(sending, 0.0522));
    CHECK(result.node_energy[node].listen == in_joules(result.last.time - sending, 0.0564));
    CHECK(result.node_energy[node].sleep == 0);
  }
}

TEST_CASE("tdma's broadcasts equal the closed forms of time, bits and energy") {
  const Value network = motes("tdma", R"({"energy": {"send": "50nJ", "receive": "20nJ"}})"_json);
  const RunResult result = run(averaging_on("ring", 6, 5).lasting(10), radio_admm(), network);
  const Time frame = 57 * byte_time;
  CHECK(result.last.time == 29 * tdma_slot + frame);
  CHECK(result.last.traffic.bits == 60 * 57 * 8);
  for (const Energy& spent : result.node_energy) {
    CHECK(spent.transmit == in_joules(10 * frame, 0.0522));
    CHECK(spent.listen == in_joules(20 * frame, 0.0564));
    CHECK(spent.sleep == in_joules(result.last.time - 30 * frame, 0.00006));
    CHECK(spent.send + spent.receive == doctest::Approx(4560 * 90e-9).epsilon(1e-12).scale(0));
  }
  CHECK(result.last.node_energy == result.node_energy[0].total());
  CHECK(result.last.energy == doctest::Approx(6 * result.last.node_energy).epsilon(1e-12).scale(0));

  // 240 bytes are frames of 116, 116 and 8. In one room there are six colours.
  const Value room = motes("tdma", R"({"radio": {"type": "802.15.4", "hears": "all"}})"_json);
  const RunResult cut = run(averaging_on("ring", 6, 30).lasting(1), radio_admm(), room);
  CHECK(cut.last.time == 17 * tdma_slot + 25 * byte_time);
  CHECK(cut.node_energy[0].listen == in_joules(byte_time * 5 * (240 + 3 * 17), 0.0564));
}

TEST_CASE("under tdma a token is acknowledged and overheard, and an idle slot costs a guard") {
  // The colours are 0, 1 and 2. The token leaves node 0 at 0 ms, 1 at 10 ms, 2 at 20 ms and 1 at 40
  // ms.
  const Value walk = R"({"type": "walk_admm", "penalty": 4, "walk": [0, 1, 2, 1]})"_json;
  const RunResult result = run(averaging_on("line", 3, 5).lasting(4), walk, motes("tdma"));
  const Time frame = 57 * byte_time;
  const Time turn = 192 * microsecond;
  const Time ack = 11 * byte_time;
  CHECK(result.last.time == 4 * tdma_slot + frame);
  CHECK(result.nodes[1].bits == 2 * 8 * (57 + 11));
  CHECK(result.node_energy[1].transmit == in_joules(2 * (frame + ack), 0.0522));
  CHECK(result.node_energy[1].listen ==
        in_joules(2 * (frame + turn) + turn + ack + 2200 * microsecond, 0.0564));
  CHECK(result.node_energy[2].listen == in_joules(2 * frame + 2 * turn + ack, 0.0564));
}

TEST_CASE("no two tdma frames meet") {
  Draw draw(23);
  for (int round = 0; round < 12; ++round) {
    Trial trial = draw.trial_on(R"({"type": "geometric", "nodes": 30, "radius": 0.3})"_json);
    trial.lasting(3).options.record.events = 400;
    Value network = motes(
        "tdma", R"({"real_bits": 32, "compute": {"type": "exponential", "mean": "40ms"}})"_json);
    network.set("sync", draw.one_of(R"(["barrier", "local"])"_json));
    std::vector<Span> frames = run(trial, radio_admm(), network).timeline;
    std::erase_if(frames, [](const Span& span) { return span.kind != Span::Kind::message; });
    REQUIRE(frames.size() > 100);
    int meetings = 0;
    for (const Span& one : frames) {
      for (const Span& other : frames) {
        if (one.node == other.node || one.end <= other.start || other.end <= one.start) continue;
        meetings +=
            other.node == one.receiver || trial.topology->find_link(other.node, one.receiver) ? 1
                                                                                              : 0;
      }
    }
    CHECK(meetings == 0);
  }
}

TEST_CASE("on a radio, a link's loss strikes each frame and each acknowledgement") {
  Trial trial(R"({"type": "edges", "nodes": 2, "edges": [[0, 1, {"loss": 0.5}]]})"_json,
              R"({"type": "average", "data": {"type": "synthetic", "dimension": 20}})"_json);
  trial.lasting(4000);
  const auto delivered = [&](const Value& network) {
    return static_cast<double>(run(trial, radio_admm(), network).fates.delivered) / 8000;
  };
  CHECK(delivered(Value::Object{}) == doctest::Approx(0.5).epsilon(0.015));
  CHECK(delivered(motes("tdma")) == doctest::Approx(0.25).epsilon(0.015));
  // The first of two frames must be acknowledged in four tries, and the second must arrive.
  CHECK(delivered(motes("tdma", R"({"radio": {"type": "802.15.4", "broadcast": false}})"_json)) ==
        doctest::Approx((1 - std::pow(0.75, 4)) * (1 - std::pow(0.5, 4))).epsilon(0.01));
}

TEST_CASE("radios carry every shape of method under every sync, through crashes too") {
  const Value methods =
      R"([{"type": "coca", "penalty": 1, "threshold": 0.1}, {"type": "walk_admm", "penalty": 8},
      {"type": "relaxed_admm", "penalty": 1}, {"type": "ad_psgd", "step_size": 0.005}])"_json;
  const Value choices = R"({
      "medium": ["csma", "tdma"], "loss": [0, 0.2], "compute": ["3ms"], "retransmit": ["20ms"], "latency": [0, "4ms"],
      "radio": ["802.15.4", "802.11a", {"type": "802.11a", "broadcast": true, "hears": "all"}],
      "sync": ["barrier", "local", "async", {"type": "deadline", "period": "2s"}],
      "crashes": [[], {"up": {"type": "exponential", "mean": "1s"}, "down": "13ms"}]})"_json;
  Draw draw(7);
  for (int round = 0; round < 120; ++round) {
    Trial trial = draw.trial();
    trial.lasting(6).options.stop.time = never;
    trial.options.stop.budgets.clear();
    Value network = Value::Object{};
    for (const auto& [key, options] : choices.object()) network.set(key, draw.one_of(options));
    const Value method = draw.one_of(methods);
    if (!objection(method_named(method["type"].text()), make_network(network)).empty()) continue;
    const RunResult result = run(trial, method, network);
    INFO(to_json(network), to_json(method), result.reason);
    CHECK(result.last.iterations == 6);
    CHECK(result.fates.delivered + result.fates.lost + result.fates.in_flight ==
          result.last.traffic.messages);
    CHECK(result.fates.in_flight >= 0);
    CHECK(std::ranges::is_sorted(result.trace, {}, &Progress::energy));
    CHECK(result.last.node_energy <= 1.14 * static_cast<double>(result.last.time) / 1e9);
  }
}

TEST_CASE("without a radio, energy follows from the counts, on both engines") {
  Draw draw(5);
  for (int round = 0; round < 12; ++round) {
    Trial trial = draw.trial();
    Value network = draw.reliable_network();
    if (network["medium"] == "radio") network.erase("medium");
    const Value method = draw.one_of(
        R"([{"type": "coca", "penalty": 1, "threshold": 0.1}, {"type": "walk_admm", "penalty": 8}])"_json);
    const Progress unpriced = run(trial, method, network).last;
    network.set("energy",
                R"({"send": "3nJ", "receive": "2nJ", "flop": "7pJ", "listen": "1mW"})"_json);
    const RunResult result = run(trial, method, network);
    const Progress& last = result.last;
    CHECK(std::tie(last.traffic, last.time, last.error) ==
          std::tie(unpriced.traffic, unpriced.time, unpriced.error));
    const double expected = 5e-9 * static_cast<double>(last.traffic.bits) +
                            7e-12 * static_cast<double>(last.work.flops) +
                            1e-12 * static_cast<double>(last.time) * trial.topology->nodes();
    CHECK(last.energy == doctest::Approx(expected).epsilon(1e-12).scale(0));
    trial.options.engine = Engine::events;
    CHECK(run(trial, method, network) == result);
  }
}

TEST_CASE("a node that is down spends nothing, and under local its neighbours wait for it") {
  const Value network =
      R"({"sync": "local", "crashes": [{"node": 0, "from": "25ms", "until": "1025ms"}]})"_json;
  Value priced = motes("tdma", network);
  priced.set("energy", R"({"transmit": "1W", "listen": "1W", "sleep": "1W"})"_json);
  Trial trial = averaging_on("ring", 6, 5);
  const RunResult result = run(trial.lasting(10), radio_admm(), priced);
  CHECK(result.last.error == run(trial, radio_admm()).last.error);
  CHECK(result.node_energy[0].total() == in_joules(result.last.time - 100 * tdma_slot, 1));
  CHECK(result.node_energy[1].total() == in_joules(result.last.time, 1));
}

}  // namespace
}  // namespace consensim::testing
