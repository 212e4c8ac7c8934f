// Several exchanges, schedules, scalars and addressed messages, against hand-worked values.
#include <doctest/doctest.h>

#include <consensim/sim/method/rounds.hpp>

#include "sim/probes.hpp"
#include "support/draw.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

struct Plain {
  static Declaration declare() { return {"probe", "", {}}; }
  explicit Plain(const Settings& /*settings*/) {}
};

// A gradient step, and then in iteration k up to k rounds of gossip, each with work on arrival.
struct Gossip : Plain {
  using Plain::Plain;
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .several_exchanges = true};
  struct State {
    Vector x;
  };
  int exchanges(std::int64_t iteration) const { return 1 + static_cast<int>(iteration - 1) % 4; }
  void compute(Sender& node, State state) const {
    if (node.exchange() == 0) state.x -= 0.01 * node.gradient(state.x);
    if (node.nodes() == 2 || node.random().below(5) > 0) node.broadcast(state.x);
  }
  void absorb(Receiver& node, State state) const {
    state.x -= node.disagreement();
    node.add_flops(100 * node.degree());
  }
};

// On a star: the leaves send their points and a count, and the hub sends back the mean.
struct ThroughHub : Plain {
  using Plain::Plain;
  static constexpr RoundTraits traits{.scalars = 1, .several_exchanges = true, .scheduled = true};
  struct State {
    ScalarRef count;
    Vector x;
  };
  int exchanges(std::int64_t /*iteration*/) const { return 2; }
  bool due(const LinkAt& link) const { return (link.exchange == 0 ? link.to : link.from) == 0; }
  void compute(Sender& node, State state) const {
    if (node.exchange() == 0) {
      state.x -= node.gradient(state.x);
      state.count = 1;
    }
    node.broadcast(state.x, state.count);
  }
  void absorb(Receiver& node, State state) const {
    if (node.total_weight() == 0) return;
    state.count += node.neighbour_scalar_sum();
    state.x = node.id() == 0
                  ? Vector(node.scratch() = (state.x + node.neighbour_sum()) / state.count)
                  : Vector(node.scratch() = node.neighbour_sum());
  }
};

bool by_chance(const LinkAt& link) {
  return Stream(link.iteration).child(link.exchange).child(link.from).uniform(link.to) < 0.3;
}

// Few links are due, so that under `local` nodes run far ahead of their neighbours.
struct Sparse : Plain {
  using Plain::Plain;
  static constexpr RoundTraits traits{
      .weights = Weights::metropolis, .several_exchanges = true, .scheduled = true};
  struct State {
    Vector x;
  };
  int exchanges(std::int64_t /*iteration*/) const { return 3; }
  bool due(const LinkAt& link) const { return link.to > 0 && by_chance(link); }
  void compute(Sender& node, State state) const {
    node.broadcast(state.x -= 0.01 * node.gradient(state.x));
  }
  void absorb(Receiver& node, State state) const { state.x -= node.disagreement(); }
};

// Two vectors and a number to some neighbours, in a size of their own.
template <bool Scheduled>
struct Choosy : Plain {
  using Plain::Plain;
  static constexpr RoundTraits traits{.messages = Messages::addressed,
                                      .parts = 2,
                                      .one_by_one = true,
                                      .scalars = 1,
                                      .link_scalars = 1,
                                      .scheduled = Scheduled};
  struct State {
    Vector x;
  };
  bool due(const LinkAt& link) const { return by_chance(link); }
  void compute(Sender& node, State state) const {
    for (NodeId j = 0; j < node.degree(); ++j) {
      if (Scheduled ? !node.due_to(j) : (node.iteration() + j) % 2 == 0) continue;
      node.send(j, Bits{100 + 10 * j}, state.x, -node.gradient(state.x), ++node.link_scalar(j));
    }
  }
  void absorb(Receiver& node, State state) const {
    for (NodeId j = 0; j < node.degree(); ++j) {
      if (!node.fresh(j)) continue;
      const auto pull = node.message(j, 0) - state.x + 0.01 * node.message(j, 1);
      state.x += 0.1 * pull / node.message_scalar(j);
    }
  }
};

template <class Rule>
RunResult run_rule(Trial trial, const Value& network) {
  static const Method method = round_method<Rule>();
  trial.options.record.estimates = true;
  const RunResult result = trial.run(method, Value::Object{}, network);
  trial.options.engine = Engine::events;
  CHECK(result == trial.run(method, Value::Object{}, network));
  return result;
}

TEST_CASE("compute is charged once an iteration, and each exchange has its barrier or period") {
  const Trial pair = trial_on(R"({"type": "line", "nodes": 2})"_json, 4);  // 10 exchanges
  const RunResult result = run_rule<Gossip>(pair, R"({"compute": "7ms", "latency": "2ms"})"_json);
  CHECK(iteration_times(result) == std::vector<double>{9, 11, 13, 15});
  CHECK(result.last.traffic == Traffic{20, 20, 0, 20 * 64});
  CHECK(result.last.work.gradient_rows == 8);
  CHECK(
      run_rule<Gossip>(pair, R"({"sync": {"type": "deadline", "period": "3ms"}})"_json).last.time ==
      30 * ms);
}

TEST_CASE("a node that is late for a deadline still makes every exchange of its iteration") {
  // Each update takes two periods, and an iteration of the schedule has two.
  const Trial star = trial_on(R"({"type": "star", "nodes": 5})"_json, 4);
  const RunResult result = run_rule<ThroughHub>(
      star, R"({"compute": "4ms", "sync": {"type": "deadline", "period": "3ms"}})"_json);
  CHECK(result.last.work.gradient_rows == 2 * 5);
  CHECK(result.last.error < 1e-28);
}

TEST_CASE("under a schedule nobody waits for what is not due, and there are no beacons") {
  const Trial star = trial_on(R"({"type": "star", "nodes": 5})"_json, 3);
  for (const char* sync : {"barrier", "local"}) {
    Value network = R"({"latency": "5ms", "bandwidth": "128kbps",
                        "compute": ["20ms", "1ms", "1ms", "1ms", "1ms"]})"_json;
    network.set("sync", sync);
    const RunResult result = run_rule<ThroughHub>(star, network);
    CHECK(result.last.error < 1e-28);
    CHECK(result.last.traffic == Traffic{3 * 5, 3 * 8, 0, 3 * 8 * 128});
    // Without a barrier the hub computes while its mean and the answers to it are under way.
    CHECK(result.last.time == (sync == std::string("local") ? 3 * 20 + 6 : 3 * 26) * ms);
  }
  CHECK(run_rule<ThroughHub>(star, R"({"medium": "radio"})"_json).last.traffic.bits == 3 * 5 * 128);
}

TEST_CASE("addressed messages go to some neighbours, with beacons for the rest under local") {
  // In iteration 1 a node sends to its neighbours 0 and 2: three leaves, and the hub twice.
  const Trial star = trial_on(R"({"type": "star", "nodes": 4})"_json, 1);
  const RunResult barrier =
      run_rule<Choosy<false>>(star, R"({"bandwidth": "1kbps", "medium": "uplink"})"_json);
  CHECK(barrier.last.traffic == Traffic{4, 5, 0, 4 * 100 + 120});
  CHECK(barrier.last.time == 220 * ms);
  const RunResult local = run_rule<Choosy<false>>(
      star, R"({"bandwidth": "1kbps", "medium": "uplink", "sync": "local"})"_json);
  CHECK(local.last.traffic == Traffic{4, 5, 1, 4 * 100 + 120 + 1});
  CHECK(local.last.time == 221 * ms);
}

TEST_CASE("the engines agree on every kind of exchange, and retries change no iterate") {
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    Draw draw(seed);
    Trial trial = draw.trial();
    Value network = draw.reliable_network();
    INFO("seed ", seed, " ", to_json(network));
    const auto run = std::array{run_rule<Gossip>, run_rule<Sparse>, run_rule<Choosy<false>>,
                                run_rule<Choosy<true>>}[seed % 4];
    const RunResult reliable = run(trial, network);
    REQUIRE_MESSAGE(reliable.status != Status::failed, reliable.reason);
    if (reliable.status != Status::iteration_limit || seed % 3 > 0) continue;
    trial.options.stop = {.error = 0, .iterations = reliable.last.iterations};
    network.set("loss", 0.3);
    network.set("retransmit", "3ms");
    const RunResult retried = run(trial, network);
    CHECK(retried.estimates == reliable.estimates);
    CHECK(retried.fates.delivered == reliable.last.traffic.messages);
  }
}

// Keeps 100 gradients until the end of the call, and takes 1,000 more that it does not keep.
struct Hoarder : Plain {
  using Plain::Plain;
  struct State {
    Vector x;
  };
  void compute(Sender& node, State state) const {
    std::vector<Vector> kept;
    for (int i = 0; i < 100; ++i) {
      state.x[0] = i;
      kept.push_back(node.gradient(state.x));
    }
    const double* shared = nullptr;
    node.repeat(1000, [&] {
      const double* used = node.gradient(state.x).data();
      if (shared != nullptr && used != shared) throw std::logic_error("a new temporary");
      shared = used;
    });
    state.x[0] = 0;
    for (const Vector& gradient : kept) state.x += gradient - kept.front();
  }
};

TEST_CASE("a call may take any number of gradients") {
  const RunResult result =
      run_rule<Hoarder>(trial_on(R"({"type": "line", "nodes": 2})"_json, 2), Value::Object{});
  REQUIRE_MESSAGE(result.status == Status::iteration_limit, result.reason);
  CHECK(result.estimates.at(0) == doctest::Approx(4950));
  CHECK(result.last.work.gradient_rows == 2 * 2 * 1100);
}

struct IdlesAndSends : Plain {
  using Plain::Plain;
  struct State {
    Vector x;
  };
  void compute(Sender& node, State state) const {
    node.idle();
    node.broadcast(state.x);
  }
};

struct MissesItsSlot : ThroughHub {
  using ThroughHub::ThroughHub;
  void compute(Sender& /*node*/, State /*state*/) const {}
};

TEST_CASE("sending after idle, or not sending what is due, fails the run") {
  const Trial star = trial_on(R"({"type": "star", "nodes": 3})"_json, 2);
  check_mentions(run_rule<IdlesAndSends>(star, Value::Object{}).reason, {"idle cannot send"});
  check_mentions(run_rule<MissesItsSlot>(star, Value::Object{}).reason,
                 {"node 1 sent nothing to node 0", "due"});
}

}  // namespace
}  // namespace consensim::testing
