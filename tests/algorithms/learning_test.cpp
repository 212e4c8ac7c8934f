// What the theory of the local, compressed, accelerated and push methods promises.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "algorithms/named.hpp"
#include "support/refusal.hpp"
#include "support/samples.hpp"

namespace consensim::testing {
namespace {

Trial ridge_trial(const Value& topology, std::uint64_t seed) {
  return {
      topology,
      R"({"type": "least_squares", "l2": 0.5, "data": {"type": "synthetic", "dimension": 4, "samples": 6}})"_json,
      seed};
}

const Value& nine_nodes() {
  static const Value graph = R"({"type": "random", "nodes": 9, "edges": 16})"_json;
  return graph;
}

// Costs |x - point|^2 / 2 in one dimension. From 0, a step of 1 takes each node to its point.
Trial points_trial(const Value& topology, const std::vector<double>& points) {
  Value::List nodes;
  for (const double point : points)
    nodes.emplace_back(Value::Object{{"point", Value::List{point}}});
  Trial trial(topology,
              Value::Object{{"type", "average"},
                            {"data", Value::Object{{"type", "inline"}, {"nodes", nodes}}}});
  trial.options.record.estimates = true;
  return trial;
}

// A step of 1, and from then on as good as none.
const Value& one_step() {
  static const Value schedule = R"({"type": "polynomial", "initial": 1, "power": 100})"_json;
  return schedule;
}

TEST_CASE("the exact methods with local steps, compression or acceleration reach the optimum") {
  const Value entries = R"([
      {"type": "led", "step_size": 0.005, "steps": 4}, {"type": "k_gt", "step_size": 0.002, "steps": 4},
      {"type": "prox_skip", "step_size": 0.02, "probability": 0.3}, {"type": "opapc"},
      {"type": "opapc", "mixing": "best_constant"}, {"type": "fedavg", "step_size": 0.02},
      {"type": "beer", "step_size": 0.002, "gossip_step": 0.2, "compressor": {"type": "top_k", "k": 1}},
      {"type": "beer", "step_size": 0.002, "gossip_step": 0.1, "compressor": {"type": "random_k", "share": 0.5}},
      {"type": "beer", "step_size": 0.002, "gossip_step": 0.3, "compressor": {"type": "qsgd", "levels": 2}},
      {"type": "beer", "step_size": 0.002, "gossip_step": 0.3, "compressor": "sign"}])"_json;
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    Trial trial = ridge_trial(nine_nodes(), seed);
    trial.options.stop.error = 1e-20;
    for (const Value& entry : entries.list()) {
      const RunResult result = run(trial, entry);
      CHECK_MESSAGE(result.status == Status::converged, to_json(entry), " ", result.reason);
    }
  }
}

TEST_CASE("push_diging and push_pull reach the optimum on directed and changing graphs") {
  const Value graphs = R"([{"type": "random", "nodes": 9, "edges": 22, "directed": true},
      {"type": "one_peer_exponential", "nodes": 11}, {"type": "star", "nodes": 5, "activation": "matching"}])"_json;
  for (const Value& graph : graphs.list()) {
    Trial trial = ridge_trial(graph, 1);
    trial.options.stop.error = 1e-20;
    for (const char* type : {"push_diging", "push_pull"}) {
      const RunResult result = run(trial, Value::Object{{"type", type}, {"step_size", 0.0005}});
      CHECK_MESSAGE(result.status == Status::converged, to_json(graph), " ", result.reason);
    }
  }
}

TEST_CASE("led with one step, and prox_skip that never skips, are exact diffusion") {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Trial trial = ridge_trial(nine_nodes(), seed);
    trial.lasting(30).options.record.estimates = true;
    const RunResult expected = run(trial, R"({"type": "exact_diffusion", "step_size": 0.02})"_json);
    for (const Value& entry :
         {R"({"type": "led", "step_size": 0.02})"_json,
          R"({"type": "prox_skip", "step_size": 0.02, "probability": 1})"_json}) {
      const RunResult result = run(trial, entry);
      for (std::size_t i = 0; i < expected.estimates.size(); ++i) {
        CHECK(std::abs(result.estimates.at(i) - expected.estimates[i]) < 1e-12);
      }
    }
  }
}

TEST_CASE("prox_skip's nodes send together, as often as its probability says, with no beacons") {
  Trial trial = ridge_trial(nine_nodes(), 1);
  const RunResult result = run(
      trial.lasting(2000), R"({"type": "prox_skip", "step_size": 0.01, "probability": 0.3})"_json,
      R"({"sync": "local"})"_json);
  for (const Progress& row : result.trace) CHECK(row.traffic.broadcasts % 9 == 0);
  CHECK(std::abs(result.last.traffic.broadcasts / 9 - 600) < 4 * std::sqrt(2000 * 0.3 * 0.7));
  CHECK(result.last.traffic.beacons == 0);
}

TEST_CASE("once gradients play no part, choco keeps the mean in every iteration") {
  const std::vector<double> points{3, -8, 1, 20, 5, 0, -2, 9, 8};
  for (const Value& compressor : {R"({"type": "qsgd", "levels": 1})"_json, Value("sign")}) {
    Trial trial = points_trial(nine_nodes(), points);
    for (const int iterations : {1, 2, 7, 40}) {
      const RunResult result =
          run(trial.lasting(iterations), Value::Object{{"type", "choco"},
                                                       {"step_size", one_step()},
                                                       {"gossip_step", 0.4},
                                                       {"compressor", compressor}});
      CHECK(mean_of(result.estimates) == doctest::Approx(4).epsilon(1e-13));
    }
  }
}

TEST_CASE("ad_psgd keeps the sum of the models however its exchanges overlap") {
  const Value networks =
      R"([{}, {"latency": "5ms"}, {"delay": {"type": "exponential", "mean": "5ms"}},
      {"latency": "1ms", "loss": 0.3, "retransmit": "7ms"},
      {"medium": "shared", "upload": "10kbps", "download": "7kbps", "delay": {"type": "exponential", "mean": "1ms"}}])"_json;
  for (const Value& network : networks.list()) {
    // Every node takes its first gradient at 0, before any message has come.
    for (Trial trial : {points_trial(nine_nodes(), {3, -8, 1, 20, 5, 0, -2, 9, 8}),
                        points_trial(R"({"type": "line", "nodes": 2})"_json, {1, 7})}) {
      const RunResult result =
          run(trial.lasting(1000), Value::Object{{"type", "ad_psgd"}, {"step_size", one_step()}},
              network);
      INFO(to_json(network), result.reason);
      REQUIRE(result.status == Status::iteration_limit);
      for (const double estimate : result.estimates)
        CHECK(estimate == doctest::Approx(4).epsilon(1e-12));
    }
  }
}

TEST_CASE("opapc's gradients grow as the root of the condition number, whatever the graph") {
  const auto gradients = [](const char* shape, double condition) {
    Value::List nodes;
    for (int node = 0; node < 24; ++node) {
      const double steep = std::sqrt(condition);
      nodes.emplace_back(
          parse_json(fmt::format(R"({{"features": [[{}, 0], [0, 1]], "targets": [{}, {}]}})", steep,
                                 steep * (node % 5), node % 7)));
    }
    Trial trial(Value::Object{{"type", shape}, {"nodes", 24}},
                Value::Object{{"type", "least_squares"},
                              {"data", Value::Object{{"type", "inline"}, {"nodes", nodes}}}});
    trial.options.stop.error = 1e-12;
    const RunResult result = run(trial, R"({"type": "opapc"})"_json);
    REQUIRE(result.status == Status::converged);
    return static_cast<double>(result.last.work.gradient_rows);
  };
  for (const char* shape : {"line", "ring", "star", "complete"}) {
    INFO(std::string(shape));
    const double growth = gradients(shape, 10'000) / gradients(shape, 100);
    CHECK(growth > 6);
    CHECK(growth < 14);
    // The line's own condition number is over 200 times the complete graph's.
    CHECK(gradients(shape, 100) < 2.5 * gradients("complete", 100));
  }
}

TEST_CASE("push-sum keeps its mass, also when messages are late or nodes have no rounds") {
  const Value graph = R"({"type": "random", "nodes": 9, "edges": 20, "directed": true})"_json;
  const Value networks = R"([{},
      {"sync": {"type": "deadline", "period": "2ms"}, "delay": {"type": "exponential", "mean": "3ms"}},
      {"sync": "async", "compute": {"type": "uniform", "min": "1ms", "max": "3ms"}, "delay": {"type": "exponential", "mean": "3ms"}},
      {"loss": 0.3, "retransmit": "1ms"}])"_json;
  Trial trial = points_trial(graph, {3, -8, 1, 20, 5, 0, -2, 9, 8});
  const Value entry = Value::Object{{"type", "push_sum"}, {"step_size", one_step()}};
  for (const Value& network : networks.list()) {
    for (const double estimate : run(trial.lasting(1500), entry, network).estimates) {
      CHECK_MESSAGE(estimate == doctest::Approx(4).epsilon(1e-11), to_json(network));
    }
  }
  const Value lossy = R"({"loss": 0.3})"_json;
  CHECK(std::abs(run(trial.lasting(100), entry, lossy).estimates.at(0) - 4) > 0.01);
  const Notes warnings = warnings_about(method_named("push_sum"), make_network(lossy));
  REQUIRE(warnings.size() == 1);
  check_mentions(warnings[0], {"lost for good"});
}

TEST_CASE("one period of the one-peer graph averages exactly for a power of two, and only then") {
  for (const int nodes : {2, 4, 8, 12, 16, 64}) {
    std::vector<double> points(nodes);
    for (int node = 0; node < nodes; ++node)
      points[node] = static_cast<double>(Stream(nodes).bits(node) % 1000);
    Trial trial =
        points_trial(Value::Object{{"type", "one_peer_exponential"}, {"nodes", nodes}}, points);
    trial.lasting(static_cast<int>(std::ceil(std::log2(nodes))));
    for (const char* type : {"local_sgd", "push_sum"}) {
      const RunResult result = run(trial, Value::Object{{"type", type}, {"step_size", one_step()}});
      CHECK((result.last.error < 1e-28) == (nodes != 12));
      CHECK(result.last.traffic.messages == nodes * result.last.iterations);
    }
  }
}

TEST_CASE("each mixing rule gives its weights") {
  // A path whose Laplacian has the eigenvalues 0, 1 and 3. Node 0 moves by its one weight.
  const Value path =
      R"({"type": "edges", "nodes": 3, "edges": [[0, 1, {"weight": 0.125}], [1, 2, {"weight": 0.75}]]})"_json;
  Trial trial = points_trial(path, {0, 1, 0});
  const auto weight = [&](const char* rule) {
    return run(trial.lasting(1),
               Value::Object{{"type", "local_sgd"}, {"step_size", 1}, {"mixing", rule}})
        .estimates.at(0);
  };
  CHECK(weight("metropolis") == doctest::Approx(1.0 / 3));
  CHECK(weight("lazy") == doctest::Approx(1.0 / 6));
  CHECK(weight("best_constant") == doctest::Approx(0.5));
  CHECK(weight("given") == 0.125);
  trial = points_trial(
      R"({"type": "edges", "nodes": 5, "edges": [[0, 1], [1, 2], [2, 3], [2, 4]]})"_json,
      {0, 1, 0, 0, 0});
  CHECK(weight("max_degree") == 0.25);
  trial = points_trial(
      R"({"type": "edges", "nodes": 3, "edges": [[0, 1, {"weight": 0.125}], [1, 2, {"weight": 0.5}], [0, 2, {"weight": 0.25}]]})"_json,
      {0, 1, 10});
  CHECK(weight("given") == 2.625);
}

TEST_CASE("real_bits prices real numbers, but not a compressor's places") {
  Trial trial = ridge_trial(R"({"type": "line", "nodes": 2})"_json, 1);
  const auto bits = [&](const Value& entry) {
    const RunResult result = run(trial.lasting(4), entry, R"({"real_bits": 32})"_json);
    return result.last.traffic.bits / result.last.traffic.messages;
  };
  CHECK(bits(R"({"type": "admm", "penalty": 1})"_json) == 4 * 32);
  CHECK(bits(R"({"type": "walk_admm", "penalty": 1, "walk": "uniform"})"_json) == 4 * 32);
  CHECK(bits(R"({"type": "push_sum", "step_size": 0.01})"_json) == 5 * 32);
  CHECK(
      bits(
          R"({"type": "choco", "step_size": 0.01, "gossip_step": 0.1, "compressor": {"type": "top_k", "k": 3}})"_json) ==
      3 * (32 + 2));
}

TEST_CASE("dual_averaging can report the mean of its iterates") {
  Trial trial = points_trial(R"({"type": "line", "nodes": 2})"_json, {1, 7});
  double total = 0;
  for (int k = 1; k <= 5; ++k)
    total += run(trial.lasting(k), R"({"type": "dual_averaging", "step_size": 0.3})"_json)
                 .estimates.at(0);
  CHECK(run(trial, R"({"type": "dual_averaging", "step_size": 0.3, "average": true})"_json)
            .estimates.at(0) == doctest::Approx(total / 5));
}

TEST_CASE("a method is refused on a graph or a network that it cannot work on") {
  const auto why = [](const char* type, const char* graph, const char* network = "{}") {
    const Method& method = method_named(type);
    return objection(method, Settings(resolve_method(method, Value::Object{})),
                     *ridge_trial(parse_json(graph), 1).topology,
                     make_network(parse_json(network)));
  };
  const char* ring = R"({"type": "ring", "nodes": 4, "directed": true})";
  const char* uneven =
      R"({"type": "edges", "nodes": 3, "edges": [[0, 1], [1, 2], [2, 0], [0, 2]], "directed": true})";
  const char* matched = R"({"type": "ring", "nodes": 4, "activation": "matching"})";
  check_mentions(why("admm", ring), {"undirected"});
  check_mentions(why("choco", matched), {"does not change"});
  check_mentions(why("local_sgd", uneven), {"same number"});
  check_mentions(why("walk_admm", matched), {"does not change"});
  check_mentions(why("push_sum", matched, R"({"sync": "async"})"), {"async"});
  check_mentions(why("ad_psgd", R"({"type": "ring", "nodes": 4})", R"({"loss": 0.1})"),
                 {"retransmit"});
  CHECK(why("gradient_tracking", ring).empty());
  CHECK(why("push_pull", uneven).empty());
  CHECK(why("walk_admm", uneven).empty());
}

TEST_CASE("weights and servers that the graph lacks are refused") {
  const auto check = [](const Value& entry, const Value& graph) {
    return [=] {
      const Method& method = method_named(entry["type"].text());
      check_fit(method, Settings(resolve_method(method, entry)), *ridge_trial(graph, 1).topology);
    };
  };
  const Value given = R"({"type": "extra", "mixing": "given"})"_json;
  check_refusal(check(given, nine_nodes()), {"mixing", "\"weight\""});
  check_refusal(
      check(
          given,
          R"({"type": "edges", "nodes": 3, "edges": [[0, 1, {"weight": 0.5}], [1, 2, {"weight": 0.75}]]})"_json),
      {"node 1", "1.25"});
  check_refusal(check(R"({"type": "fedavg", "server": 9})"_json, nine_nodes()),
                {"server", "0 to 8"});
}

TEST_CASE("a token follows the links' direction") {
  Trial trial =
      ridge_trial(R"({"type": "random", "nodes": 9, "edges": 22, "directed": true})"_json, 1);
  trial.options.record.events = 500;
  const RunResult result = run(trial, R"({"type": "walk_admm", "penalty": 40})"_json);
  CHECK(result.status == Status::converged);
  CHECK(result.timeline.size() == 500);
  for (const Span& span : result.timeline)
    CHECK(trial.topology->usable(trial.topology->find_link(span.node, span.receiver).value()));
}

}  // namespace
}  // namespace consensim::testing
