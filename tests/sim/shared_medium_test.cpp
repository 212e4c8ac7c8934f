// The medium `shared`, against hand-worked times and a plain max-min model that shares no code with
// it.
#include <map>

#include <doctest/doctest.h>

#include <consensim/sim/method/events.hpp>

#include "sim/probes.hpp"
#include "support/draw.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("a hub's download is shared among those who send to it") {
  const Trial star = trial_on(R"({"type": "star", "nodes": 5})"_json, 2);
  // Four messages of 64 bits come in at 16 kbps each, in 4 ms.
  CHECK(iteration_times(run_beat(
            star, R"({"medium": "shared", "download": "64kbps", "latency": "3ms"})"_json)) ==
        std::vector<double>{7, 7});
  // Node 1 can use only 8 kbps, and takes 8 ms. The rest have 56 kbps among them.
  Trial traced = star;
  traced.lasting(1).options.record.events = 100;
  const RunResult result = run_beat(
      traced,
      R"({"medium": "shared", "download": "64kbps", "upload": ["1Gbps", "8kbps", "1Gbps", "1Gbps", "1Gbps"]})"_json);
  for (const Span& span : result.timeline)
    CHECK(span.end == (span.node == 0 ? ms : span.node == 1 ? 8 * ms : 3'428'571));
  check_refusal([] { make_network(R"({"upload": "1Mbps"})"_json); }, {"network.upload", "shared"});
}

TEST_CASE("with room at every node it is the medium links") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Draw draw(seed);
    const Trial trial = draw.trial();
    Value network = draw.reliable_network();
    network.set("medium", "links");
    network.set("loss", seed % 2 == 0 ? 0 : 0.2);
    network.set("retransmit", "2ms");
    const RunResult expected = run_beat(trial, network);
    network.set("medium", "shared");
    CHECK_MESSAGE(run_beat(trial, network) == expected, to_json(network));
  }
}

// Each timer sends a few messages of random sizes.
struct Chatter {
  static Declaration declare() { return {"chatter", "", {}}; }
  explicit Chatter(const Settings& /*settings*/) {}
  struct State {
    Vector x;
  };
  void on_timer(EventNode& node, State state) const {
    if (node.iteration() > 3) return node.set_timer(1'000'000 * ms);
    for (int i = 0; i < 4; ++i) {
      const auto bits = static_cast<std::int64_t>(1000 + node.random().below(100'000));
      node.send(static_cast<NodeId>(node.random().below(node.degree())), Bits{bits}, state.x);
    }
    node.set_timer(0);
  }
  void on_message(EventNode& /*node*/, State /*state*/, const Message& /*message*/) const {}
};

// Raises all rates together, and freezes those that meet a limit.
std::vector<double> fill_progressively(const std::vector<const Span*>& flows,
                                       std::vector<double> room, double bandwidth) {
  std::vector<double> rates(flows.size());
  std::vector<bool> frozen(flows.size());
  const auto ports = [&](std::size_t i) {
    return std::array{2 * flows[i]->node, 2 * flows[i]->receiver + 1};
  };
  for (double level = 0; std::ranges::count(frozen, false) > 0;) {
    std::vector<int> users(room.size());
    for (std::size_t i = 0; i < flows.size(); ++i) {
      for (const NodeId port : ports(i)) users[port] += frozen[i] ? 0 : 1;
    }
    double rise = bandwidth - level;
    for (std::size_t port = 0; port < room.size(); ++port) {
      if (users[port] > 0) rise = std::min(rise, room[port] / users[port]);
    }
    level += rise;
    for (std::size_t port = 0; port < room.size(); ++port) room[port] -= rise * users[port];
    for (std::size_t i = 0; i < flows.size(); ++i) {
      if (frozen[i]) continue;
      rates[i] = level;
      frozen[i] = std::min({bandwidth - level, room[ports(i)[0]], room[ports(i)[1]]}) < 1e-6;
    }
  }
  return rates;
}

TEST_CASE("at max-min rates, every message has just left when it is said to have") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Trial trial = trial_on(R"({"type": "random", "nodes": 10, "edges": 22})"_json, 5, seed);
    trial.options.record.events = 10'000;
    std::vector<double> capacities;
    Value network =
        R"({"medium": "shared", "bandwidth": "600kbps", "compute": {"type": "exponential", "mean": "20ms"}, "upload": [], "download": []})"_json;
    for (std::uint64_t port = 0; port < 20; ++port) {
      // Few values, so that many levels tie.
      capacities.push_back(3e5 * static_cast<double>(1 + Stream(seed).bits(port) % 4));
      network.find(port % 2 == 0 ? "upload" : "download")
          ->list()
          .emplace_back(fmt::format("{}bps", capacities.back()));
    }
    const RunResult result = trial.run(event_method<Chatter>(), Value::Object{}, network);
    std::map<const Span*, double> carried;
    std::vector<Time> moments;
    for (const Span& span : result.timeline) {
      if (span.kind != Span::Kind::message) continue;
      carried[&span] = 0;
      moments.insert(moments.end(), {span.start, span.end});
    }
    REQUIRE(carried.size() == 120);
    std::ranges::sort(moments);
    for (std::size_t i = 1; i < moments.size(); ++i) {
      std::vector<const Span*> flows;
      for (const auto& [span, bits] : carried) {
        if (span->start <= moments[i - 1] && span->end > moments[i - 1]) flows.push_back(span);
      }
      const std::vector<double> rates = fill_progressively(flows, capacities, 6e5);
      for (std::size_t f = 0; f < flows.size(); ++f)
        carried[flows[f]] += rates[f] * static_cast<double>(moments[i] - moments[i - 1]) / 1e9;
    }
    for (const auto& [span, bits] : carried)
      CHECK(std::abs(bits - static_cast<double>(span->bits)) < 1e-3);
  }
}

TEST_CASE("a timer waits until what its node has sent has left") {
  Trial pair = trial_on(R"({"type": "line", "nodes": 2})"_json, 3);
  pair.options.record.events = 100;
  const RunResult links =
      pair.run(event_method<Chatter>(), Value::Object{}, R"({"bandwidth": "1Mbps"})"_json);
  const RunResult shared = pair.run(event_method<Chatter>(), Value::Object{},
                                    R"({"medium": "shared", "upload": "1Mbps"})"_json);
  CHECK(links.last.time > 0);
  CHECK(shared.trace == links.trace);
}

}  // namespace
}  // namespace consensim::testing
