#include <doctest/doctest.h>

#include <consensim/sim/checks/memory.hpp>

#include "algorithms/named.hpp"
#include "memory/heap.hpp"

namespace consensim::testing {
namespace {

// One of each layout and shape.
const Value& layouts() {
  static const Value entries = R"([
    {"type": "admm", "penalty": 1},
    {"type": "qc_admm", "penalty": 1e-3, "resolution": 1e-9},
    {"type": "cq_admm", "penalty": 1, "threshold": 1e-3},
    {"type": "relaxed_admm", "penalty": 1},
    {"type": "d_admm", "penalty": 1},
    {"type": "idling_dgd", "step_size": 0.001, "idle_ratio": 0.5},
    {"type": "gradient_tracking", "step_size": 0.001},
    {"type": "walk_admm", "penalty": 20}])"_json;
  return entries;
}

const Value& networks() {
  static const Value entries = R"([
    {}, {"sync": "local", "work": {"speed": "1GFLOPS"}}, {"loss": 0.2},
    {"sync": "local", "loss": 0.1, "retransmit": "1ms"},
    {"sync": {"type": "deadline", "period": "4ms"}}, {"sync": "async", "compute": "5ms"}])"_json;
  return entries;
}

// Calls check(entry, network) for each pair that can run.
void for_each_route(const std::function<void(const Value&, const Value&)>& check) {
  for (const Value& entry : layouts().list()) {
    for (Value network : networks().list()) {
      network.set("delay", R"({"type": "exponential", "mean": "1ms"})"_json);
      if (!objection(method_named(entry["type"].text()), make_network(network)).empty()) continue;
      INFO(to_json(entry), " ", to_json(network));
      check(entry, network);
    }
  }
}

TEST_CASE("nothing allocates for a message or an iteration") {
  for (const char* type : {"least_squares", "logistic", "lasso"}) {
    Value problem =
        R"({"l2": 0.5, "data": {"type": "synthetic", "dimension": 3, "samples": 4}})"_json;
    problem.set("type", type);
    if (type == std::string("lasso")) problem.set("l1", 0.1);
    Trial trial(R"({"type": "ring", "nodes": 6})"_json, problem);
    for_each_route([&](const Value& entry, const Value& network) {
      const auto allocations = [&](std::int64_t iterations) {
        trial.lasting(iterations).options.record.points = 8;
        RunResult result;
        const HeapUse use = heap_use_of([&] { result = run(trial, entry, network); });
        // A lost token ends its run.
        REQUIRE((result.last.iterations == iterations || result.status == Status::stalled));
        return use.allocations;
      };
      const std::int64_t short_run = allocations(50);
      CHECK(short_run > 0);
      // A queue doubles now and then, when it meets a new longest length.
      CHECK(allocations(550) - short_run <= 20);
    });
  }
}

TEST_CASE("the estimate of a run's memory is near its measured peak, and not far below it") {
  const Value instances = R"([[{"type": "complete", "nodes": 24}, 400],
                              [{"type": "small_world", "nodes": 200, "degree": 6}, 100],
                              [{"type": "small_world", "nodes": 3000, "degree": 8}, 2]])"_json;
  for (const Value& instance : instances.list()) {
    Value problem = R"({"type": "average", "data": {"type": "synthetic"}})"_json;
    problem.find("data")->set("dimension", instance.list()[1]);
    Trial trial(instance.list()[0], problem);
    trial.lasting(8);
    const RunSize size{1.0 * trial.topology->nodes(), 1.0 * trial.topology->edges(),
                       trial.problem->dimension()};
    INFO(to_json(instance));
    for_each_route([&](const Value& entry, const Value& network) {
      const double estimate =
          run_bytes(method_named(entry["type"].text()), make_network(network), trial.options, size);
      const auto peak = static_cast<double>(heap_use_of([&] { run(trial, entry, network); }).peak);
      constexpr double fixed = 100e3;  // settings, and the scheduler's buckets
      CHECK(peak <= 1.25 * estimate + fixed);
      // The estimate cannot see that all links are alike, which saves their 25 bytes.
      CHECK(estimate <= 2 * peak + 25 * 2 * size.edges);
    });
  }
}

TEST_CASE("the estimate of least squares is near the measured peak of its instance and solvers") {
  constexpr NodeId nodes = 2000;
  const Value problems = R"([
      {"type": "least_squares", "data": {"type": "synthetic", "dimension": 3, "samples": 5}},
      {"type": "least_squares", "data": {"type": "synthetic", "dimension": 4, "samples": 1}},
      {"type": "least_squares", "weight": 3, "data": {"type": "synthetic", "dimension": 4, "samples": 1}},
      {"type": "least_squares", "data": {"type": "synthetic", "dimension": 10, "samples": 5}},
      {"type": "lasso", "l1": 0.1, "data": {"type": "synthetic", "dimension": 3, "samples": 2}}])"_json;
  for (const Value& problem : problems.list()) {
    INFO(to_json(problem));
    Notes notes;
    const ProblemPlan plan = plan_problem(Settings(resolve(problem, problem_type())), nodes, notes);
    const HeapUse use = heap_use_of([&] {
      const std::shared_ptr<const Problem> instance = plan.make(Stream());
      Rows out(1, plan.dimension);
      const ConstVector optimum = instance->optimum();
      instance->costs()->solve(0, optimum.data(), 1, out.data());
    });
    CHECK(plan.bytes / static_cast<double>(use.peak) == doctest::Approx(1).epsilon(0.15).scale(0));
  }
}

TEST_CASE("state for each link is in the estimate") {
  const RunSize complete{1000, 499'500, 1000};
  CHECK(run_bytes(method_named("relaxed_admm"), make_network(Value::Object{}), RunOptions(),
                  complete) == doctest::Approx(2 * 999'000 * 8000.0).epsilon(0.01));
}

}  // namespace
}  // namespace consensim::testing
