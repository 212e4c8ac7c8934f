// What the theory of each method promises, on random instances.
#include <doctest/doctest.h>

#include <consensim/algorithms/admm/qc_admm.hpp>
#include <consensim/algorithms/walk/walk_admm.hpp>
#include <consensim/sim/checks/guarantees.hpp>

#include "algorithms/named.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

Trial random_trial(std::uint64_t seed, const Value& problem) {
  return {R"({"type": "random", "nodes": 9, "edges": 16})"_json, problem, seed};
}

Trial least_squares_trial(std::uint64_t seed) {
  return random_trial(
      seed,
      R"({"type": "least_squares", "data": {"type": "synthetic", "dimension": 3, "samples": 6}})"_json);
}

Guarantees theory(const Trial& trial, const Value& entry) {
  const Method& method = method_named(entry["type"].text());
  const Value resolved = resolve_method(method, entry);
  const Settings settings(resolved);
  return guarantees_of({method, settings, *trial.topology, *trial.problem},
                       trial.options.stop.metric);
}

std::string objection_to(const Trial& trial, const Value& entry) {
  const Method& method = method_named(entry["type"].text());
  return objection(method, Settings(resolve_method(method, entry)), *trial.problem);
}

TEST_CASE("a late first step away from a near optimum is not divergence") {
  const Trial trial(R"({"type": "line", "nodes": 2})"_json, R"({"type": "average", "data": {
      "type": "inline", "nodes": [{"point": [1]}, {"point": [-0.999999]}]}})"_json);
  const RunResult result =
      run(trial, R"({"type": "relaxed_admm", "penalty": 1})"_json,
          R"({"sync": {"type": "deadline", "period": "1ms"}, "compute": "2500us"})"_json);
  CHECK_MESSAGE(result.status == Status::converged, result.reason);
}

TEST_CASE("a listed walk that leaves a node out gets a warning") {
  const Trial trial(R"({"type": "line", "nodes": 3})"_json,
                    R"({"type": "average", "data": {"type": "synthetic", "dimension": 1}})"_json);
  const auto warnings = [&](const Value& walk) {
    return theory(trial, Value::Object{{"type", "walk_admm"}, {"penalty", 1}, {"walk", walk}})
        .warnings;
  };
  CHECK(warnings("[0, 1, 2, 1]"_json).empty());
  CHECK(warnings("uniform").empty());
  CHECK(warnings("[0, 1]"_json).at(0).find("node 2") != std::string::npos);
}

TEST_CASE("each exact method reaches the optimum of each problem that it accepts") {
  const Value problems = R"([
    {"type": "least_squares", "l2": 1, "data": {"type": "synthetic", "dimension": 3, "samples": 4}},
    {"type": "lasso", "l1": 0.5, "box": [-0.6, 2], "data": {"type": "synthetic", "dimension": 5, "samples": 3}},
    {"type": "logistic", "l2": 1, "data": {"type": "synthetic", "dimension": 3, "samples": 8}},
    {"type": "geometric_median", "data": {"type": "synthetic", "dimension": 3}},
    {"type": "quadratic", "l2": 0.5, "box": [-1, 1], "data": {"type": "synthetic", "dimension": 2}},
    {"type": "average", "data": {"type": "synthetic", "dimension": 2}}])"_json;
  const Value methods = R"([
    {"type": "admm", "penalty": 0.7},
    {"type": "coca", "penalty": 0.7, "threshold": {"type": "geometric", "initial": 1, "ratio": 0.9}},
    {"type": "cq_admm", "penalty": 0.7, "threshold": {"type": "geometric", "initial": 1, "ratio": 0.9}},
    {"type": "relaxed_admm", "penalty": 1, "relaxation": 0.8},
    {"type": "d_admm", "penalty": 1},
    {"type": "lalm", "proximal": 40, "penalty": 1},
    {"type": "et_lalm", "proximal": 40, "penalty": 1, "threshold": {"type": "geometric", "initial": 0.1, "ratio": 0.98}},
    {"type": "dual_decomposition", "step_size": 0.1},
    {"type": "et_zgs", "step_size": 0.1, "threshold": {"type": "geometric", "initial": 0.1, "ratio": 0.95}},
    {"type": "extra", "step_size": 0.02},
    {"type": "exact_diffusion", "step_size": 0.02},
    {"type": "gradient_tracking", "step_size": 0.01},
    {"type": "walk_admm", "penalty": 10},
    {"type": "walk_admm", "penalty": 60, "linearized": true}])"_json;
  int accepted = 0;
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    for (const Value& problem : problems.list()) {
      Trial trial = random_trial(seed, problem);
      trial.options.stop.error = 1e-20;
      for (const Value& method : methods.list()) {
        if (!objection_to(trial, method).empty()) continue;
        ++accepted;
        const RunResult result = run(trial, method);
        CHECK_MESSAGE(result.status == Status::converged, seed, " ", to_json(problem),
                      to_json(method), result.reason);
      }
    }
  }
  CHECK(accepted == 3 * (14 + 9 + 14 + 9 + 11 + 14));
}

TEST_CASE("inexact methods get closer as their steps shrink") {
  Trial trial = least_squares_trial(1);
  trial.lasting(20'000);
  for (const char* type : {"dgd", "et_dgd", "idling_dgd", "walk_incremental"}) {
    const auto error_at = [&](double step) {
      Value entry = Value::Object{{"type", type}, {"step_size", step}};
      if (entry["type"] == "et_dgd")
        entry.set("threshold", R"({"type": "geometric", "initial": 0.1, "ratio": 0.9})"_json);
      if (entry["type"] == "idling_dgd") entry.set("idle_ratio", 0.7);
      return run(trial, entry).last.error;
    };
    INFO(std::string(type));
    CHECK(error_at(0.01) > 1e-8);
    CHECK(error_at(0.0005) < error_at(0.01) / 5);
  }
  const RunResult averaging = run(trial, R"({"type": "dual_averaging", "step_size": 0.05})"_json);
  CHECK(averaging.last.error < averaging.trace[200].error / 20);
}

TEST_CASE("variants reduce to their base methods") {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Trial trial = least_squares_trial(seed);
    trial.lasting(40).options.record.estimates = true;
    const Value network = R"({"delay": {"type": "exponential", "mean": "1ms"}})"_json;
    const RunResult admm = run(trial, R"({"type": "admm", "penalty": 2})"_json, network);
    CHECK(admm == run(trial, R"({"type": "coca", "penalty": 2, "threshold": 0})"_json, network));
    CHECK(run(trial, R"({"type": "lalm", "proximal": 40, "penalty": 1})"_json, network) ==
          run(trial, R"({"type": "et_lalm", "proximal": 40, "penalty": 1, "threshold": 0})"_json,
              network));
    CHECK(run(trial, R"({"type": "idling_dgd", "step_size": 0.01, "idle_ratio": 0})"_json)
              .last.error ==
          doctest::Approx(run(trial, R"({"type": "dgd", "step_size": 0.01})"_json).last.error)
              .scale(0));
    const RunResult relaxed = run(trial, R"({"type": "relaxed_admm", "penalty": 4})"_json);
    for (std::size_t i = 0; i < admm.estimates.size(); ++i)
      CHECK(std::abs(relaxed.estimates[i] - admm.estimates[i]) < 1e-12);
  }
}

TEST_CASE("on a complete graph, the shared total gives what single messages give") {
  Trial trial(R"({"type": "complete", "nodes": 150})"_json,
              R"({"type": "least_squares", "data": {"type": "synthetic", "dimension": 18}})"_json);
  trial.lasting(8);
  const auto error_of = [&](const Value& entry) { return run(trial, entry).last.error; };
  // The second of each pair reads its messages one by one.
  CHECK(
      error_of(R"({"type": "admm", "penalty": 0.1})"_json) ==
      doctest::Approx(error_of(R"({"type": "relaxed_admm", "penalty": 0.2})"_json)).epsilon(1e-12));
  CHECK(error_of(R"({"type": "dgd", "step_size": 0.01})"_json) ==
        doctest::Approx(
            error_of(R"({"type": "idling_dgd", "step_size": 0.01, "idle_ratio": 0})"_json))
            .epsilon(1e-12));
}

// These two show a hidden part of their state in place of the estimate.
struct AdmmShowingDual : AdmmWith<SendCensored> {
  using AdmmWith::AdmmWith;
  static Declaration declare() { return method_named("coca").declaration; }
  struct State {
    Vector dual, x;
  };
  void compute(Sender& node, State state) const { AdmmWith::compute(node, {state.x, state.dual}); }
  void absorb(Receiver& node, State state) const { AdmmWith::absorb(node, {state.x, state.dual}); }
};

// The holder shows its y - z / beta less n times what its visits have added to the token.
struct WalkShowingBalance : WalkAdmm {
  using WalkAdmm::WalkAdmm;
  struct State {
    Vector balance, y, u, added;
  };
  void visit(Node& node, State state, Token token) const {
    state.added -= token.x;
    WalkAdmm::visit(node, {state.y, state.u}, token);
    state.added += token.x;
    state.balance = state.y - state.u - node.nodes() * state.added;
  }
};

TEST_CASE("ADMM's duals sum to 0, and the walk's token stays the mean of y - z / beta") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Trial trial = least_squares_trial(seed);
    trial.lasting(10 + 20 * static_cast<std::int64_t>(seed)).options.record.estimates = true;
    const RunResult duals = trial.run(round_method<AdmmShowingDual>(),
                                      R"({"penalty": 1, "threshold": 0.01})"_json, Value::Object{});
    for (std::size_t coordinate = 0; coordinate < 3; ++coordinate) {
      double total = 0;
      for (std::size_t node = 0; node < 9; ++node)
        total += duals.estimates.at(3 * node + coordinate);
      CHECK(std::abs(duals.estimates[coordinate]) > 1e-4);
      CHECK(std::abs(total) < 1e-12);
    }
    const RunResult walk =
        trial.run(token_method<WalkShowingBalance>(), R"({"penalty": 5})"_json, Value::Object{});
    REQUIRE(walk.estimates.size() == 27);
    for (const double balance : walk.estimates) CHECK(std::abs(balance) < 1e-11);
  }
}

TEST_CASE("QC-ADMM is within its bound whenever it settles on box quadratics") {
  int settled = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Trial trial = random_trial(
        seed, R"({"type": "quadratic", "box": [-9, 9], "data": {"type": "synthetic", "dimension": 3,
        "linear": {"type": "normal", "mean": 0, "stddev": 30}}})"_json);
    trial.options.stop.metric = seed % 2 == 0 ? Metric::max : Metric::relative_squared;
    const Value entry = Value::Object{{"type", "qc_admm"},
                                      {"penalty", seed % 3 == 0 ? 0.1 : 1},
                                      {"resolution", seed % 5 == 0 ? 1 : 0.1}};
    const RunResult result = run(trial, entry);
    REQUIRE((result.status == Status::settled || result.status == Status::cycling ||
             result.status == Status::converged));
    if (result.status != Status::settled) continue;
    ++settled;
    CHECK(result.last.error <= theory(trial, entry).error_bound.value());
  }
  CHECK(settled > 30);
}

TEST_CASE("QC-ADMM can cycle, against the paper's theorem") {
  Trial trial(R"({"type": "line", "nodes": 3})"_json,
              R"({"type": "quadratic", "data": {"type": "inline", "nodes": [
      {"curvature": 0.5, "linear": [6.1]}, {"curvature": 0.5, "linear": [-8.4]}, {"curvature": 0.5, "linear": [-6.4]}]}})"_json);
  trial.options.record.estimates = true;
  for (const Engine engine : {Engine::automatic, Engine::events}) {
    trial.options.engine = engine;
    const RunResult result =
        run(trial, R"({"type": "qc_admm", "penalty": 1, "resolution": 1})"_json);
    CHECK(result.status == Status::cycling);
    check_mentions(result.reason, {"every 2 iterations"});
    CHECK((result.estimates == std::vector<double>{3, 2, 3} ||
           result.estimates == std::vector<double>{2, 3, 2}));
  }
}

// The paper starts both nodes at -1, with duals 1 and -1.
struct QcAdmmFromThePapersStart : QcAdmm {
  using QcAdmm::QcAdmm;
  static constexpr RoundTraits traits{.opening = true, .lattice = true};
  void compute(Sender& node, State state) const {
    if (node.iteration() > 0) return QcAdmm::compute(node, state);
    state.x[0] = -1;
    state.dual[0] = node.id() == 0 ? 1 : -1;
    node.broadcast(state.x);
  }
};

TEST_CASE("the two-node example meets QC-ADMM's bound of 3/2 exactly") {
  Trial trial(R"({"type": "line", "nodes": 2})"_json,
              R"({"type": "average", "data": {"type": "inline",
      "nodes": [{"point": [-1.5]}, {"point": [-3.5]}]}})"_json);
  trial.options.stop.metric = Metric::max;
  const Value entry = R"({"type": "qc_admm", "penalty": 1, "resolution": 1})"_json;
  const RunResult result =
      trial.run(round_method<QcAdmmFromThePapersStart>(), entry, Value::Object{});
  CHECK(result.status == Status::settled);
  CHECK(result.last.error == 1.5);
  CHECK(theory(trial, entry).error_bound == 1.5);
}

TEST_CASE("QC-ADMM is seen to settle when messages are late") {
  const Trial trial = least_squares_trial(1);
  const Value entry = R"({"type": "qc_admm", "penalty": 1, "resolution": 0.1})"_json;
  const RunResult barrier = run(trial, entry);
  const RunResult deadline = run(
      trial, entry, R"({"latency": "1ms", "sync": {"type": "deadline", "period": "1ms"}})"_json);
  REQUIRE(barrier.status == Status::settled);
  CHECK(deadline.status == Status::settled);
  CHECK(deadline.last.error == barrier.last.error);
}

TEST_CASE("lattice indexes round halves upward and cost their Elias gamma length") {
  Rows rows(1, 4);
  const auto index_of = [&](double value) {
    const Vector x(rows.data(), 1);
    x[0] = value;
    to_indexes(x, 0.5);
    return std::pair(x[0], index_bits(x).count);
  };
  CHECK(index_of(-0.25).first == 0);
  CHECK(index_of(-0.75).first == -1);
  CHECK(index_of(0.25).first == 1);
  for (std::int64_t t = -600; t <= 600; ++t) {
    const auto z = static_cast<std::uint64_t>(t >= 0 ? 2 * t + 1 : -2 * t);
    CHECK(index_of(static_cast<double>(t) / 2).second == 2 * (std::bit_width(z) - 1) + 1);
  }
}

TEST_CASE("cq_admm survives a threshold that decays to nothing") {
  Trial trial = least_squares_trial(2);
  trial.lasting(500);
  const RunResult result = run(trial, R"({"type": "cq_admm", "penalty": 1,
      "threshold": {"type": "geometric", "initial": 1, "ratio": 0.01}})"_json);
  CHECK(result.status == Status::iteration_limit);
  CHECK(result.last.error < 1e-24);
  CHECK(result.last.traffic.bits <= result.last.traffic.messages * 3 * 107);
}

TEST_CASE("divergence is caught early") {
  const RunResult result = run(least_squares_trial(1), R"({"type": "extra", "step_size": 1})"_json);
  CHECK(result.status == Status::diverged);
  CHECK(result.last.iterations < 20);
}

TEST_CASE("LALM's condition is checked against the Laplacian") {
  // Each cost has curvature 1, and the Laplacian of a complete graph of 4 has eigenvalue 4.
  const Trial trial(R"({"type": "complete", "nodes": 4})"_json,
                    R"({"type": "average", "data": {"type": "synthetic"}})"_json);
  CHECK(theory(trial, R"({"type": "lalm", "proximal": 9.01, "penalty": 2})"_json).warnings.empty());
  CHECK(theory(trial, R"({"type": "lalm", "proximal": 8.99, "penalty": 2})"_json).warnings.size() ==
        1);
}

TEST_CASE("methods object to problems and networks that they cannot handle") {
  const Trial lasso = random_trial(
      1,
      R"({"type": "lasso", "l1": 1, "data": {"type": "synthetic", "dimension": 5, "samples": 3}})"_json);
  check_mentions(objection_to(lasso, R"({"type": "exact_diffusion"})"_json), {"smooth"});
  check_mentions(objection_to(lasso, R"({"type": "walk_admm", "linearized": true})"_json),
                 {"smooth"});
  check_mentions(objection_to(lasso, R"({"type": "et_zgs"})"_json), {"strongly convex", "l2"});
  const Network async = make_network(R"({"sync": "async"})"_json);
  check_mentions(objection(method_named("admm"), async), {"async"});
  CHECK(objection(method_named("dgd"), async).empty());
}

TEST_CASE("under 30% loss relaxed_admm converges without rounds, and admm is seen not to") {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Trial trial = least_squares_trial(seed);
    trial.options.stop.iterations = 5000;
    Value network = R"({"loss": 0.3, "delay": {"type": "exponential", "mean": "1ms"}})"_json;
    const RunResult plain = run(trial, R"({"type": "admm", "penalty": 1})"_json, network);
    CHECK(plain.status == Status::iteration_limit);
    CHECK(plain.last.error > 1e-6);
    network.set("sync", "async");
    for (const Value& compute :
         {Value(0), Value("1ms"), R"({"type": "exponential", "mean": "300us"})"_json}) {
      network.set("compute", compute);
      CHECK(run(trial, R"({"type": "relaxed_admm", "penalty": 2})"_json, network).status ==
            Status::converged);
      CHECK(run(trial, R"({"type": "dgd", "step_size": 0.002})"_json, network).last.error < 1e-2);
    }
  }
}

}  // namespace
}  // namespace consensim::testing
