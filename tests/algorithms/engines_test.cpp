// Properties that hold for every method on every network, checked on random ones.
#include <doctest/doctest.h>

#include <consensim/core/data/cells.hpp>

#include "algorithms/named.hpp"
#include "support/draw.hpp"

namespace consensim::testing {
namespace {

Value any_method(Draw& draw) {
  static const Value entries = R"([
      {"type": "admm", "penalty": 1},
      {"type": "coca", "penalty": 1, "threshold": {"type": "geometric", "initial": 1, "ratio": 0.9}},
      {"type": "qc_admm", "penalty": 1, "resolution": 0.5},
      {"type": "cq_admm", "penalty": 1, "threshold": {"type": "geometric", "initial": 1, "ratio": 0.9}},
      {"type": "relaxed_admm", "penalty": 1},
      {"type": "d_admm", "penalty": 1},
      {"type": "lalm", "proximal": 60, "penalty": 1},
      {"type": "et_lalm", "proximal": 60, "penalty": 1, "threshold": 0.1},
      {"type": "dual_decomposition", "step_size": 0.02},
      {"type": "et_zgs", "step_size": 0.02, "threshold": 0.1},
      {"type": "dgd", "step_size": 0.01},
      {"type": "et_dgd", "step_size": 0.01, "threshold": 0.05},
      {"type": "idling_dgd", "step_size": 0.002, "idle_ratio": 0.9},
      {"type": "extra", "step_size": 0.01},
      {"type": "exact_diffusion", "step_size": 0.01},
      {"type": "gradient_tracking", "step_size": 0.005},
      {"type": "dual_averaging", "step_size": 0.01, "resolution": 0.25},
      {"type": "walk_admm", "penalty": 20},
      {"type": "walk_incremental", "step_size": 0.01, "walk": "uniform"},
      {"type": "local_sgd", "step_size": 0.003, "steps": 3, "mixing": "best_constant"},
      {"type": "led", "step_size": 0.003, "steps": 2, "mixing": "max_degree"},
      {"type": "k_gt", "step_size": 0.002, "steps": 2, "mixing": "lazy"},
      {"type": "prox_skip", "step_size": 0.01, "probability": 0.5},
      {"type": "fedavg", "step_size": 0.005, "steps": 2, "server": 3},
      {"type": "scaffold", "step_size": 0.005, "steps": 2, "server": 1},
      {"type": "choco", "step_size": 0.01, "gossip_step": 0.3, "compressor": {"type": "random_k", "k": 2}},
      {"type": "beer", "step_size": 0.001, "gossip_step": 0.3, "compressor": {"type": "qsgd", "levels": 4}},
      {"type": "opapc"},
      {"type": "push_sum", "step_size": 0.01},
      {"type": "push_diging", "step_size": 0.003},
      {"type": "push_pull", "step_size": 0.003}])"_json;
  // All but ad_psgd, which has no rounds and so one route.
  REQUIRE(entries.list().size() + 1 == built_in_methods().size());
  return draw.one_of(entries);
}

// Without the limits on time and costs, by which two networks would end a run at different points.
Trial unbudgeted(Trial trial) {
  trial.options.stop.time = never;
  trial.options.stop.budgets.clear();
  return trial;
}

void check_engines_agree(Trial trial, const Value& method, const Value& network) {
  INFO(to_json(method), " ", to_json(network));
  const RunResult fast = run(trial, method, network);
  trial.options.engine = Engine::events;
  REQUIRE_MESSAGE(fast.status != Status::failed, fast.reason);
  CHECK(fast == run(trial, method, network));
}

TEST_CASE("the fast route equals the event scheduler in every count, nanosecond and bit") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Draw draw(seed);
    const Trial trial = draw.trial();
    const Value method = any_method(draw);
    const Value network = draw.reliable_network();
    CAPTURE(seed);
    check_engines_agree(trial, method, network);
  }
}

TEST_CASE("it does so under loss at a barrier too") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Draw draw(seed);
    const Trial trial = draw.trial();
    const Value method = any_method(draw);
    Value network = draw.reliable_network();
    network.set("sync", "barrier");
    network.set(
        "loss",
        draw.one_of(
            R"([0.05, 0.4, 0.97, {"type": "gilbert_elliott", "good_to_bad": 0.1, "bad_to_good": 0.3}])"_json));
    if (seed % 2 == 0) {  // where the clock takes its shortcut
      for (const char* key : {"work", "stragglers", "compute", "latency"}) network.erase(key);
      network.set("bandwidth", "100kbps");
    }
    CAPTURE(seed);
    check_engines_agree(trial, method, network);
  }
}

TEST_CASE("it does so on directed and changing graphs too") {
  const Value graphs = R"([
      {"type": "ring", "nodes": 7, "directed": true}, {"type": "exponential", "nodes": 11},
      {"type": "random", "nodes": 9, "density": 0.3, "directed": true},
      {"type": "one_peer_exponential", "nodes": 10},
      {"type": "sequence", "nodes": 4, "directed": true, "graphs": [[[0, 1], [1, 2]], [], [[2, 3], [3, 0], [3, 1]]]},
      {"type": "line", "nodes": 14, "activation": {"type": "links", "probability": 0.3}},
      {"type": "complete", "nodes": 7, "activation": "matching"}])"_json;
  const Value entries = R"([
      {"type": "push_sum", "step_size": 0.01}, {"type": "push_diging", "step_size": 0.003},
      {"type": "push_pull", "step_size": 0.003}, {"type": "gradient_tracking", "step_size": 0.005},
      {"type": "local_sgd", "step_size": 0.003, "steps": 3, "mixing": "max_degree"},
      {"type": "walk_admm", "penalty": 20}])"_json;
  int ran = 0;
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    Draw draw(seed);
    const Value given = draw.one_of(entries);
    const Method& method = method_named(given["type"].text());
    const Value resolved = resolve_method(method, given);
    const Trial trial = draw.trial_on(draw.one_of(graphs));
    Value network = draw.reliable_network();
    if (network["sync"] == "barrier" && seed % 3 == 0) network.set("loss", 0.2);
    if (!objection(method, Settings(resolved), *trial.topology, make_network(network)).empty())
      continue;
    CAPTURE(seed);
    check_engines_agree(trial, given, network);
    ++ran;
  }
  CHECK(ran > 150);
}

TEST_CASE("iterates do not depend on a reliable network, nor on loss that is retransmitted") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Draw draw(seed);
    const Trial trial = unbudgeted(draw.trial());
    const Value method = any_method(draw);
    Value network = draw.reliable_network();
    network.set("loss", seed % 2 == 0 ? 0 : 0.3);
    network.set("retransmit", "3ms");
    INFO("seed ", seed, " ", to_json(method), " ", to_json(network));
    CHECK(run(trial, method).estimates == run(trial, method, network).estimates);
  }
}

TEST_CASE("re-timing one pass of the arithmetic equals separate runs") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Draw draw(seed);
    const Trial trial = draw.trial();
    const Value entry = any_method(draw);
    const Method& method = method_named(entry["type"].text());
    const Value resolved = resolve_method(method, entry);
    const Settings settings(resolved);
    const Experiment experiment{method, settings, *trial.topology, *trial.problem};
    const Network first = make_network(draw.reliable_network());
    const Network lossy = make_network(R"({"loss": 0.2})"_json);
    const Network last = make_network(draw.reliable_network());
    const std::vector<const Network*> networks{&first, &lossy, &last};
    const std::vector<RunResult> together = simulate(experiment, networks, trial.options);
    for (std::size_t i = 0; i < networks.size(); ++i) {
      CHECK(together.at(i) == simulate(experiment, *networks[i], trial.options));
    }
  }
}

TEST_CASE("local rounds never end later than a barrier when every node sends") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Draw draw(seed);
    const Trial trial = unbudgeted(draw.trial());
    const Value method =
        draw.one_of(R"([{"type": "admm", "penalty": 1}, {"type": "d_admm", "penalty": 1}])"_json);
    Value network = draw.reliable_network();
    network.set("sync", "local");
    const RunResult local = run(trial, method, network);
    network.set("sync", "barrier");
    const RunResult barrier = run(trial, method, network);
    for (std::size_t k = 0; k < barrier.trace.size(); ++k)
      CHECK(local.trace.at(k).time <= barrier.trace[k].time);
  }
}

// The fates of the counted messages, as the timeline tells them.
Fates fates_on_timeline(const RunResult& result, bool by_iteration, Time end) {
  Fates fates;
  for (const Span& span : result.timeline) {
    if (by_iteration && span.iteration > result.last.iterations) continue;
    if (span.kind == Span::Kind::lost) ++fates.lost;
    if (span.kind == Span::Kind::message) ++(span.end <= end ? fates.delivered : fates.in_flight);
  }
  return fates;
}

TEST_CASE("messages and work are conserved in every mode") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Draw draw(seed);
    Trial trial = unbudgeted(draw.trial());
    trial.options.record.events = 1'000'000;
    Value network = draw.reliable_network();
    const Value sync =
        draw.one_of(R"(["barrier", "local", "async", {"type": "deadline", "period": "4ms"}])"_json);
    network.set("sync", sync);
    network.set(
        "loss",
        draw.one_of(
            R"([0, 0.2, {"type": "gilbert_elliott", "good_to_bad": 0.1, "bad_to_good": 0.3}])"_json));
    network.set("outages",
                draw.one_of(R"([[], [{"node": 1, "from": "5ms", "until": "30ms"}]])"_json));
    if (sync == "local" || seed % 2 == 0) network.set("retransmit", "2ms");
    // Arrivals tied with the last update may fall on either side of it, so avoid ties.
    if (sync == "async") network.set("compute", R"({"type": "exponential", "mean": "1ms"})"_json);
    if (sync == "async") network.set("latency", "1ns");
    const Value method =
        sync == "async" ? R"({"type": "relaxed_admm", "penalty": 1})"_json : any_method(draw);
    INFO("seed ", seed, " ", to_json(method), " ", to_json(network));

    const RunResult result = run(trial, method, network);
    REQUIRE_MESSAGE(result.status != Status::failed, result.reason);
    const Fates& fates = result.fates;
    CHECK(result.last.traffic.messages == fates.delivered + fates.lost + fates.in_flight);
    // Work on what came may go on after the last deadline, at which the fates are taken.
    const bool works_on_arrival = is_among(
        method["type"].text(), "idling_dgd gradient_tracking dual_averaging push_diging push_pull");
    const Time end = sync.is_object() && works_on_arrival ? 4'000'000 * result.last.iterations
                                                          : result.last.time;
    const Fates told = fates_on_timeline(result, sync == "local", end);
    CHECK(fates.delivered == told.delivered);
    CHECK(fates.in_flight == told.in_flight);
    if (result.last.traffic.beacons == 0) CHECK(fates.lost == told.lost);
    Traffic by_nodes;
    for (const Traffic& node : result.nodes) by_nodes += node;
    CHECK(by_nodes == result.last.traffic);
    Work work;
    for (const Work& node : result.node_work) work += node;
    CHECK(work == result.last.work);
  }
}

}  // namespace
}  // namespace consensim::testing
