// TCP: against closed forms, and against the times that Linux took.
#include <algorithm>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/sim/media/tcp/tcp.hpp>
#include <consensim/sim/method/events.hpp>

#include "algorithms/named.hpp"
#include "support/files.hpp"
#include "support/refusal.hpp"
#include "support/samples.hpp"

namespace consensim::testing {
namespace {

const Value& one_number() {
  static const Value problem =
      R"({"type": "average", "data": {"type": "synthetic", "dimension": 1}})"_json;
  return problem;
}

const Value& gossip() {
  static const Value entry = R"({"type": "local_sgd", "step_size": 0.01})"_json;
  return entry;
}

Trial two_nodes(std::int64_t rounds) {
  return Trial(R"({"type": "complete", "nodes": 2})"_json, one_number()).lasting(rounds);
}

// The network, with TCP unless it says otherwise, and messages of so many bytes.
Value carrying(std::int64_t bytes, Value network) {
  if (!network.find("transport")) network.set("transport", "tcp");
  network.set("real_bits", 8);
  network.set("model_size", bytes);
  return network;
}

double seconds_of(const RunResult& result) { return 1e-9 * static_cast<double>(result.last.time); }

TEST_CASE("slow start sends 10, 20, 40, ... packets in successive round trips") {
  for (int flights = 1; flights <= 8; ++flights) {
    const std::int64_t bytes = 1448 * 10 * ((std::int64_t{1} << flights) - 1);
    const auto time_for = [](std::int64_t size) {
      return run(two_nodes(1), gossip(), carrying(size, R"({"latency": "15ms"})"_json)).last.time;
    };
    CHECK(time_for(bytes) == (2 * flights - 1) * 15 * millisecond);
    CHECK(time_for(bytes + 1) == (2 * flights + 1) * 15 * millisecond);
  }
}

TEST_CASE("a packet crosses each queue in turn, with its header") {
  const RunResult result = run(two_nodes(1), gossip(), carrying(948, R"({"medium": "shared",
      "upload": "8Mbps", "bandwidth": "4Mbps", "download": "2Mbps", "latency": "5ms",
      "delay": "3ms"})"_json));
  CHECK(result.last.time == (1 + 2 + 4 + 5 + 3) * millisecond);
  CHECK(result.last.traffic.bits == 2 * 8 * 948);
  CHECK(result.last.wire_bits == 2 * 8 * (1000 + 52));
}

TEST_CASE("a long message moves at the window over the round trip, or else at the link's rate") {
  const auto second_round = [](const Value& network) {
    const RunResult result = run(two_nodes(2), gossip(), carrying(100'000'000, network));
    return 1e-9 * static_cast<double>(result.last.time - result.trace[1].time);
  };
  CHECK(second_round(R"({"latency": "50ms", "bandwidth": "10Gbps",
      "transport": {"type": "tcp", "window": "1MB"}})"_json) ==
        doctest::Approx(100 * 0.1).epsilon(0.01));
  // Every second packet of the other side is acknowledged, unless data carries that.
  const double busy = second_round(R"({"latency": "1ms", "bandwidth": "1Gbps"})"_json);
  CHECK(busy >= 0.8 * 1500 / 1448);
  CHECK(busy <= 0.8 * (1500 + 26) / 1448 * 1.02);
}

TEST_CASE("a pause halves the window for each timeout that it lasts") {
  const auto trips_of_last = [](int pause_ms, bool restart) {
    Value network = R"({"latency": "5ms", "transport": {"type": "tcp"}})"_json;
    network.set("compute", fmt::format("{}ms", pause_ms));
    network.find("transport")->set("restart_after_idle", restart);
    const RunResult result = run(two_nodes(2), gossip(), carrying(1448 * 150, network));
    return (result.last.time - result.trace[1].time - pause_ms * millisecond) / (5 * millisecond);
  };
  // The first message leaves a window of 160, and the timeout is 210 ms.
  CHECK(trips_of_last(100, true) == 1);
  CHECK(trips_of_last(300, true) == 3);
  CHECK(trips_of_last(500, true) == 5);
  CHECK(trips_of_last(5000, true) == 7);
  CHECK(trips_of_last(5000, false) == 1);
}

TEST_CASE("overlay links share the bottleneck beneath them") {
  const auto seconds = [](const char* shape, const char* transport) {
    Value overlay = R"({"type": "overlay", "over": {"type": "edges", "nodes": 3, "edges": [
        [0, 1, {"latency": "1ms", "bandwidth": "80Mbps"}], [1, 2, {"latency": "1ms"}]]}})"_json;
    overlay.set("shape", shape);
    return seconds_of(
        run(Trial(overlay, one_number()).lasting(1),
            R"({"type": "fedavg", "step_size": 0.1, "server": 0})"_json,
            carrying(10'000'000, Value::Object{{"transport", parse_json(transport)}})));
  };
  // To the server and back, a tree sends one message over the slow link, and a complete graph two.
  constexpr double alone = 2 * 1500.0 / 1448;
  CHECK(seconds("tree", R"("tcp")") == doctest::Approx(alone).epsilon(0.02));
  CHECK(seconds("complete", R"("tcp")") == doctest::Approx(2 * alone).epsilon(0.02));
  CHECK(seconds("complete", R"("ideal")") == doctest::Approx(2.004));
}

// Sends numbered messages of random sizes, and fails on any that is not the next.
struct Numberer {
  static constexpr EventTraits traits{.scalars = 1, .link_scalars = 1};
  static constexpr int messages = 30;
  static inline int heard = 0;

  static Declaration declare() { return {"numberer", "", {}}; }
  struct State {
    Vector x;
  };
  explicit Numberer(const Settings& /*settings*/) {}

  void on_timer(EventNode& node, State state) const {
    const auto bits = static_cast<std::int64_t>(node.random().below(1U << node.random().below(23)));
    node.broadcast(Bits{bits}, state.x, static_cast<double>(node.iteration()));
    if (node.iteration() < messages) node.set_timer(node.random().below(20) * millisecond);
  }
  void on_message(EventNode& node, State /*state*/, const Message& message) const {
    if (message.scalar() != ++node.link_scalar(message.from())) throw std::logic_error("disorder");
    ++heard;
  }
};

TEST_CASE("every message arrives once and in order, under any loss") {
  const Value losses = R"([0, 0.001, 0.03, 0.3, 0.8,
      {"type": "gilbert_elliott", "good_to_bad": 0.01, "bad_to_good": 0.02}])"_json;
  const Method method = event_method<Numberer>();
  for (std::size_t seed = 0; seed < 36; ++seed) {
    Value network = R"({"medium": "shared", "delay": {"type": "exponential", "mean": "20ms"},
        "latency": {"type": "exponential", "mean": "10ms"}, "upload": ["1Gbps", "5Mbps", "50Mbps"],
        "download": "100Mbps", "outages": [{"node": 1, "from": "100ms", "until": "3s"}]})"_json;
    network.set("loss", losses.list()[seed % 6]);
    network.set("transport", Value::Object{{"type", "tcp"},
                                           {"queue", std::array{"0ms", "5ms", "1s"}[seed / 6 % 3]},
                                           {"window", seed < 18 ? "4MB" : "5kB"}});
    INFO(to_json(network));
    Numberer::heard = 0;
    const RunResult result = Trial(R"({"type": "ring", "nodes": 3})"_json, one_number(), seed)
                                 .lasting(100)
                                 .run(method, Value::Object{}, network);
    CHECK(result.status != Status::failed);
    CHECK(Numberer::heard == 6 * Numberer::messages);
  }
}

TEST_CASE("under loss, TCP gives the iterates of a reliable network, and so does its stand-in") {
  Trial trial(R"({"type": "ring", "nodes": 5})"_json, one_number());
  trial.lasting(30);
  const Value entries = R"([{"type": "admm", "penalty": 1}, {"type": "walk_admm", "penalty": 4},
      {"type": "coca", "penalty": 1, "threshold": 0.01}, {"type": "fedavg", "step_size": 0.1}])"_json;
  for (const Value& entry : entries.list()) {
    for (const char* sync : {"barrier", "local"}) {
      Value json = carrying(5000, R"({"latency": "5ms", "loss": 0.1})"_json);
      json.set("sync", sync);
      const Network network = make_network(json);
      const RunResult lossy = run_on(trial, entry, network);
      const RunResult plain = run_on(trial, entry, network.medium.stand_in(network));
      CHECK(lossy.last.error == run(trial, entry).last.error);
      CHECK(lossy.last.error == plain.last.error);
      CHECK(lossy.last.traffic == plain.last.traffic);
      CHECK(lossy.fates.lost == 0);
      CHECK(lossy.last.wire_bits > lossy.last.traffic.bits);
      CHECK(plain.last.wire_bits == 0);
    }
  }
}

TEST_CASE("every shape and sync outlasts a crash on TCP, and stalls on a dead connection") {
  Trial trial(R"({"type": "ring", "nodes": 4})"_json, one_number());
  trial.lasting(400);
  const Value cases = R"([[{"type": "dgd", "step_size": 0.1}, "barrier"],
      [{"type": "dgd", "step_size": 0.1}, "local"], [{"type": "dgd", "step_size": 0.1}, "async"],
      [{"type": "dgd", "step_size": 0.1}, {"type": "deadline", "period": "20ms"}],
      [{"type": "walk_admm", "penalty": 4}, "barrier"],
      [{"type": "ad_psgd", "step_size": 0.1}, "barrier"]])"_json;
  for (const Value& each : cases.list()) {
    INFO(to_json(each));
    const auto run_with = [&](const char* key, const Value& fault) {
      Value network = carrying(3000, R"({"latency": "5ms", "compute": "5ms"})"_json);
      network.set("sync", each.list()[1]);
      network.set(key, fault);
      return run(trial, each.list()[0], network);
    };
    const RunResult crashed =
        run_with("crashes", R"([{"node": 1, "from": "50ms", "until": "1s"}])"_json);
    CHECK(crashed.status == Status::iteration_limit);
    const Fates& fates = crashed.fates;
    CHECK(fates.delivered + fates.lost + fates.in_flight == crashed.last.traffic.messages);
    for (const RunResult& dead :
         {run_with("loss", 1), run_with("outages", R"([{"link": [0, 1], "from": "50ms"}])"_json)}) {
      CHECK(dead.status == Status::stalled);
      check_mentions(dead.reason, {"can no longer deliver"});
    }
  }
}

TEST_CASE("what does not go with TCP is refused by name") {
  const auto refuses = [](const char* json, std::initializer_list<std::string_view> parts) {
    check_refusal([&] { make_network(parse_json(json)); }, parts);
  };
  refuses(R"({"transport": "tcp", "retransmit": "1ms"})", {"network.retransmit"});
  refuses(R"({"transport": "tcp", "medium": "uplink"})", {"network.transport", "links", "shared"});
  refuses(R"({"transport": {"type": "tcp", "window": "4Mb"}})", {"transport.window", "of bytes"});
  refuses(R"({"transport": {"type": "tcp", "window": "1kB"}})", {"one packet"});
  CHECK_NOTHROW(make_network(R"({"transport": "ideal", "medium": "uplink"})"_json));
}

TEST_CASE("trains take within 5% of the time of single packets") {
  const Value networks = R"([{"latency": "40ms", "bandwidth": "1Gbps"},
      {"latency": "5ms", "bandwidth": "1Gbps", "compute": "600ms"},
      {"latency": "20ms", "bandwidth": "100Mbps"}, {"latency": "1ms", "bandwidth": "10Gbps"}])"_json;
  for (const Value& json : networks.list()) {
    Network network = make_network(carrying(10'000'000, json));
    const double trains = seconds_of(run_on(two_nodes(3), gossip(), network));
    network.medium.make = [](const MediumContext& context) {
      return make_tcp(context, {}, {.trains = false});
    };
    CHECK(trains / seconds_of(run_on(two_nodes(3), gossip(), network)) ==
          doctest::Approx(1).epsilon(0.05).scale(0));
  }
}

TEST_CASE("TCP takes the time that Linux took") {
  const Value file = parse_json(read_file(source_path("tests/measured_tcp.json")));
  std::vector<double> factors;
  for (const Value& measured : file["cases"].list()) {
    const Value& scenario = measured["scenario"];
    const double computing = measured["computing_s"].number();
    Trial trial(scenario["topology"], scenario["problem"]);
    trial.lasting(static_cast<std::int64_t>(scenario["stop"]["iterations"].number()));
    // Without loss, all trials are the same.
    const int trials = scenario["network"]["loss"].number() > 0 ? 10 : 1;
    double ours = -computing;
    for (int i = 0; i < trials; ++i) {
      trial.options.trial = trial_stream(1, i);
      ours +=
          seconds_of(run(trial, scenario["algorithms"].list()[0], scenario["network"])) / trials;
    }
    const std::vector<double> seconds = Settings(measured["seconds"]).reals();
    const double theirs = mean_of(seconds) - computing;
    factors.push_back(std::max(ours / theirs, theirs / ours));
    // The worst is judged against the nearest value within two standard errors.
    const double unsure = 2 * std::sqrt(variance_of(seconds) / static_cast<double>(seconds.size()));
    const double nearest = std::clamp(ours, theirs - unsure, theirs + unsure);
    CHECK_MESSAGE(std::max(ours / nearest, nearest / ours) <= 1.5, measured["name"].text());
  }
  std::ranges::sort(factors);
  REQUIRE(factors.size() == 39);
  CHECK(factors[19] <= 1.05);
  CHECK(factors[35] <= 1.2);
}

TEST_CASE("a vector takes the bits of the model that it stands for") {
  Trial trial(R"({"type": "complete", "nodes": 2})"_json,
              R"({"type": "average", "data": {"type": "synthetic", "dimension": 10}})"_json);
  trial.lasting(3);
  const auto message_bits = [&](const Value& entry) {
    const Progress large =
        run(trial, entry,
            R"({"model_size": 25e6, "real_bits": 32, "header_bits": 7, "latency": "1ms"})"_json)
            .last;
    CHECK(large.error == run(trial, entry, R"({"latency": "1ms"})"_json).last.error);
    return large.traffic.bits / large.traffic.messages - 7;
  };
  const auto compressed = [&](const char* type, const char* compressor) {
    return message_bits(Value::Object{{"type", type},
                                      {"step_size", 0.1},
                                      {"gossip_step", 0.1},
                                      {"compressor", parse_json(compressor)}});
  };
  constexpr std::int64_t size = 25'000'000;
  CHECK(message_bits(gossip()) == 32 * size);
  CHECK(message_bits(R"({"type": "walk_admm", "penalty": 4})"_json) == 32 * size);
  CHECK(message_bits(R"({"type": "ad_psgd", "step_size": 0.1})"_json) == 32 * size + 1);
  CHECK(message_bits(R"({"type": "push_sum", "step_size": 0.1})"_json) == 32 * size + 32);
  CHECK(compressed("choco", R"({"type": "top_k", "k": 2})") == size / 5 * (32 + 25));
  CHECK(compressed("beer", R"({"type": "top_k", "share": 0.1})") == 2 * size / 10 * (32 + 25));
  CHECK(compressed("choco", R"({"type": "random_k", "k": 2})") == size / 5 * 32 + 64);
  CHECK(compressed("choco", R"({"type": "qsgd", "levels": 3})") == 32 + 3 * size);
  CHECK(compressed("choco", R"("sign")") == 32 + size);

  const Value stating = R"({"type": "qc_admm", "penalty": 1, "resolution": 1e-3})"_json;
  CHECK(run(trial, stating, R"({"model_size": 1000})"_json).last.traffic.bits ==
        100 * run(trial, stating).last.traffic.bits);
}

}  // namespace
}  // namespace consensim::testing
