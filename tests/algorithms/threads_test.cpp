// A run that is lent threads gives what it gives on one.
#include <atomic>
#include <chrono>
#include <thread>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/sim/method/rounds.hpp>

#include "algorithms/named.hpp"
#include "support/files.hpp"

namespace consensim::testing {
namespace {

// Runs with a number of threads that keeps changing, and returns how often the run asked for it.
int check_with_threads(Trial trial, const Value& method, const Value& network = Value::Object{}) {
  INFO(to_json(method), " ", to_json(network));
  trial.options.record.estimates = trial.options.record.nodes = true;
  trial.options.record.node_work = true;
  const RunResult alone = run(trial, method, network);
  REQUIRE_MESSAGE(alone.status == Status::iteration_limit, alone.reason);
  int asked = 0;
  trial.options.threads = [&] { return std::array{2, 5, 1, 3}[asked++ % 4]; };
  CHECK(run(trial, method, network) == alone);
  return asked;
}

TEST_CASE("threads change no bit and no count, whatever the method and the route") {
  const Value problem = R"({"type": "least_squares", "l2": 1,
      "data": {"type": "synthetic", "dimension": 8000, "samples": 2}})"_json;
  const Value methods = R"([
      {"type": "coca", "penalty": 1, "threshold": {"type": "geometric", "initial": 1, "ratio": 0.9}},
      {"type": "relaxed_admm", "penalty": 1},
      {"type": "d_admm", "penalty": 1},
      {"type": "dgd", "step_size": {"type": "geometric", "initial": 1e-5, "ratio": 0.5}},
      {"type": "prox_skip", "step_size": 1e-5, "probability": 0.5},
      {"type": "fedavg", "step_size": 1e-5, "steps": 2},
      {"type": "local_sgd", "step_size": 1e-5, "optimizer": {"type": "momentum", "beta": 0.9}},
      {"type": "choco", "step_size": 1e-5, "gossip_step": 0.3},
      {"type": "push_diging", "step_size": 1e-6}])"_json;
  for (const char* graph : {"ring", "complete"}) {
    Trial trial(Value::Object{{"type", graph}, {"nodes", 9}}, problem);
    trial.lasting(4);
    int asked = 0;
    for (const Value& method : methods.list()) asked += check_with_threads(trial, method);
    asked += check_with_threads(trial, methods.list()[1], R"({"loss": 0.2})"_json);
    trial.options.engine = Engine::events;
    asked += check_with_threads(trial, methods.list()[0], R"({"work": {"speed": "1GFLOPS"}})"_json);
    CHECK(asked > 0);
  }
}

TEST_CASE("threads have in common what a node's cost has built up") {
  const ScratchFolder folder;
  std::string rows;
  for (int i = 0; i < 4000; ++i) {
    rows += fmt::format("{} {}:1 {}:2 {}:1\n", i % 3 / 2, 1 + i % 7, 8 + i % 11, 19 + i % 13);
  }
  Value sparse = R"({"type": "logistic", "l2": 1, "data": {"type": "file"}})"_json;
  sparse.find("data")->set("path", folder.write("rows", rows));
  const auto synthetic = [](const char* keys, int dimension, int samples) {
    return parse_json(
        fmt::format(R"({{{}, "data": {{"type": "synthetic", "dimension": {}, "samples": {}}}}})",
                    keys, dimension, samples));
  };
  const std::vector<std::pair<Value, int>> problems{
      {sparse, 6},
      {synthetic(R"("type": "logistic", "l2": 1)", 8, 20), 60},
      {synthetic(R"("type": "softmax", "l2": 1)", 8, 20), 30},
      {synthetic(R"("type": "lasso", "l1": 1)", 8, 20), 200},
      {synthetic(R"("type": "least_squares")", 3, 5), 5000}};
  for (const auto& [problem, nodes] : problems) {
    Trial trial(Value::Object{{"type", "ring"}, {"nodes", nodes}}, problem);
    trial.lasting(8);
    CHECK(check_with_threads(trial, R"({"type": "admm", "penalty": 1})"_json) > 0);
    for (const char* kind : {"saga", "svrg"}) {
      Value sampled = R"({"type": "dgd", "step_size": 1e-4})"_json;
      sampled.set("gradient", Value::Object{{"type", kind}, {"size", 4}});
      check_with_threads(trial, sampled);
    }
  }
}

// Takes its time, counts the calls on other threads, and fails at its last nodes in the end.
template <bool Concurrent>
struct Dawdler {
  static constexpr RoundTraits traits{.concurrent = Concurrent};
  static inline const std::thread::id home = std::this_thread::get_id();
  static inline std::atomic<int> away = 0;

  static Declaration declare() { return {"dawdler", "Sleeps."}; }
  struct State {
    Vector x;
  };
  explicit Dawdler(const Settings& /*settings*/) {}

  void compute(Sender& node, State /*state*/) const {
    if (std::this_thread::get_id() != home) ++away;
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    if (node.iteration() == 4 && node.id() >= 2)
      throw std::runtime_error(fmt::format("at {}", node.id()));
  }
};

TEST_CASE("only a method that says so leaves the run's thread, and its first failure is told") {
  Trial trial(R"({"type": "ring", "nodes": 12})"_json,
              R"({"type": "average", "data": {"type": "synthetic"}})"_json);
  int asked = 0;
  trial.lasting(5).options.threads = [&] {
    ++asked;
    return 4;
  };
  CHECK(trial.run(round_method<Dawdler<false>>(), Value::Object{}, Value::Object{}).reason ==
        "at 2");
  CHECK(Dawdler<false>::away + asked == 0);
  CHECK(trial.run(round_method<Dawdler<true>>(), Value::Object{}, Value::Object{}).reason ==
        "at 2");
  CHECK(asked == 3);
}

}  // namespace
}  // namespace consensim::testing
