// The meters and the node interface.
#include <doctest/doctest.h>

#include <consensim/sim/method/events.hpp>
#include <consensim/sim/method/rounds.hpp>

#include "sim/probes.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("a trace is thinned evenly, and keeps its start and its last row") {
  for (const int points : {2, 3, 10, 200}) {
    for (const std::int64_t iterations : {1, 9, 10, 199, 200, 1024, 1025, 3001}) {
      Trial trial = trial_on(R"({"type": "line", "nodes": 2})"_json, iterations);
      trial.options.record.points = points;
      const std::vector<Progress> trace = run_beat(trial, Value::Object{}).trace;
      INFO(points, " points, ", iterations, " iterations");
      CHECK(std::ssize(trace) <= points);
      CHECK(std::ssize(trace) >= (iterations < points ? iterations + 1 : points / 2));
      CHECK(trace.back().iterations == iterations);
      if (points >= 200) CHECK(trace[1].iterations == 1);
      // Steps double at first, and are then all the same.
      const auto step = [&](std::size_t i) {
        return trace[i].iterations - trace[i - 1].iterations;
      };
      for (std::size_t i = 2; i + 1 < trace.size(); ++i) {
        const bool doubles = trace[i].iterations == 2 * trace[i - 1].iterations;
        CHECK((step(i) == step(trace.size() - 2) || doubles || trace[i - 1].iterations < step(i)));
      }
    }
  }
}

TEST_CASE("each metric is what its formula says, for rounds and for a token") {
  Trial trial = trial_on(R"({"type": "star", "nodes": 5})"_json, 1);
  trial.options.record.estimates = true;
  const double optimum = trial.problem->optimum()[0];
  const auto error_in = [&](Metric metric, const Method& method) {
    trial.options.stop.metric = metric;
    return doctest::Approx(trial.run(method, Value::Object{}, Value::Object{}).last.error)
        .epsilon(1e-11);
  };
  for (const Method* method : {&beat(), &counter()}) {
    for (const std::int64_t iterations : {1, 17, 300, 2500}) {
      double total = 0, worst = 0, mean = 0;
      for (const double x :
           trial.lasting(iterations).run(*method, Value::Object{}, Value::Object{}).estimates) {
        total += (x - optimum) * (x - optimum);
        worst = std::max(worst, std::abs(x - optimum));
        mean += x / 5;
      }
      CHECK(total / (5 * optimum * optimum) == error_in(Metric::relative_squared, *method));
      CHECK(std::sqrt(total / 5) / optimum == error_in(Metric::relative, *method));
      CHECK(std::sqrt(total / 5) == error_in(Metric::rms, *method));
      CHECK(worst == error_in(Metric::max, *method));
      CHECK(2.5 * (mean - optimum) * (mean - optimum) == error_in(Metric::objective_gap, *method));
    }
  }
}

TEST_CASE("a listed walk must follow links, also as it repeats") {
  const Trial trial = trial_on(R"({"type": "line", "nodes": 3})"_json, 1);
  const auto fit = [&](const Value& json) {
    check_fit(counter(), Settings(resolve_method(counter(), json)), *trial.topology);
  };
  fit(R"({"walk": [0, 1, 1, 2, 1]})"_json);
  check_refusal([&] { fit(R"({"walk": [0, 1, 2]})"_json); },
                {"walk", "from node 2 to node 0", "repeats"});
  check_refusal([&] { fit(R"({"walk": [3]})"_json); }, {"walk[0]", "0 to 2"});
}

// Push-sum averaging: a node passes half of its mass to a random neighbour.
struct PushSum {
  static constexpr EventTraits traits{.parts = 2};
  static Declaration declare() {
    return {"push_sum", "", {parameter("updates", types::integer(1), "").or_else(1e9)}};
  }
  struct State {
    Vector x, sum, mass;
  };
  explicit PushSum(const Settings& settings) : updates(settings["updates"].integer()) {}
  void start(Node& node, State state) const {
    state.sum = -node.gradient(state.x);
    state.mass[0] = 1;
  }
  void on_timer(EventNode& node, State state) const {
    state.x = state.sum / state.mass[0];
    state.sum = 0.5 * state.sum;
    state.mass = 0.5 * state.mass;
    node.send(node.random().below(node.degree()), state.sum, state.mass);
    if (node.iteration() < updates) node.set_timer(ms);
  }
  void on_message(EventNode& /*node*/, State state, const Message& message) const {
    state.sum += message.value(0);
    state.mass += message.value(1);
  }

  std::int64_t updates;
};

TEST_CASE("an event method runs on timers and messages, and stalls without them") {
  Trial trial = trial_on(R"({"type": "ring", "nodes": 6})"_json, 5000);
  trial.options.stop.error = 1e-20;
  const Value network =
      R"({"compute": "2ms", "delay": {"type": "exponential", "mean": "4ms"}})"_json;
  const RunResult result = trial.run(event_method<PushSum>(), Value::Object{}, network);
  CHECK(result.status == Status::converged);
  CHECK(result.last.time == result.last.iterations * 3 * ms - ms);
  CHECK(result.last.traffic.bits == result.last.iterations * 6 * 128);

  const RunResult spent = trial.run(event_method<PushSum>(), R"({"updates": 3})"_json, network);
  CHECK(spent.status == Status::stalled);
  CHECK(spent.last.iterations == 3);
}

struct SendsTwice {
  static Declaration declare() { return {"twice", "", {}}; }
  struct State {
    Vector x;
  };
  explicit SendsTwice(const Settings& /*settings*/) {}
  void compute(Sender& node, State state) const {
    node.broadcast(state.x);
    node.broadcast(state.x);
  }
};

TEST_CASE("a method's fault fails its run, and an interrupt is passed on") {
  Trial trial = trial_on(R"({"type": "line", "nodes": 2})"_json, 5);
  const RunResult result = trial.run(round_method<SendsTwice>(), Value::Object{}, Value::Object{});
  CHECK(result.status == Status::failed);
  check_mentions(result.reason, {"once"});

  const std::atomic<bool> interrupt = true;
  trial.options.interrupt = &interrupt;
  CHECK_THROWS_AS(run_beat(trial, Value::Object{}), Interrupted);
}

}  // namespace
}  // namespace consensim::testing
