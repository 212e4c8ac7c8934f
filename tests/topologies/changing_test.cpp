// Directed graphs, changing graphs and overlays.
#include <bit>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/topologies/iteration_graph.hpp>
#include <consensim/topologies/mixing.hpp>
#include <consensim/topologies/paths.hpp>

#include "support/refusal.hpp"
#include "topologies/graphs.hpp"

namespace consensim::testing {
namespace {

using Arrows = std::set<std::pair<NodeId, NodeId>>;

Arrows arrows_in(const Topology& topology, std::int64_t number = 0) {
  IterationGraphs graphs(topology, Stream(5));
  const IterationGraph& graph = graphs[number];
  Arrows arrows;
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      if (graph.to[link] != 0) arrows.emplace(node, topology.receiver(link));
    }
  }
  return arrows;
}

TEST_CASE("directed graphs keep their links' directions and timings") {
  const auto given = graph_of(R"({"type": "edges", "nodes": 3, "directed": true,
      "edges": [[0, 1, {"latency": "1ms"}], [1, 0, {"latency": "2ms"}], [1, 2], [2, 0]]})");
  CHECK(arrows_in(*given) == Arrows{{0, 1}, {1, 0}, {1, 2}, {2, 0}});
  CHECK(given->listed_edges() == 4);
  CHECK(given->own_latency(given->find_link(1, 0).value()) == 2'000'000);
  CHECK_FALSE(is_balanced(*given));
  const auto ring = graph_of(R"({"type": "ring", "nodes": 9, "directed": true})");
  CHECK(find_diameter(*ring).at_least == 8);
  CHECK(is_balanced(*ring));
  CHECK(graph_of(R"({"type": "exponential", "nodes": 9})")->listed_edges() == 9 * 4);
  CHECK(graph_of(R"({"type": "exponential", "nodes": 8})")->listed_edges() == 8 * 3);
  CHECK(graph_of(R"({"type": "random", "nodes": 10, "density": 0.4, "directed": true})")
            ->listed_edges() == 36);
}

TEST_CASE("the undirected exponential graph joins nodes that are a power of two apart") {
  for (unsigned nodes = 2; nodes <= 20; ++nodes) {
    const auto graph = graph_of(R"({"type": "exponential", "directed": false, "nodes": )" +
                                std::to_string(nodes) + "}");
    unsigned degree = 0;
    for (unsigned gap = 1; gap < nodes; ++gap) {
      degree += std::has_single_bit(gap) || std::has_single_bit(nodes - gap) ? 1 : 0;
    }
    CHECK(graph->plain());
    for (NodeId node = 0; node < nodes; ++node) CHECK(graph->degree(node) == degree);
  }
}

TEST_CASE("a directed graph must be strongly connected, or cut down to a part that is") {
  const std::string edges =
      R"({"type": "edges", "nodes": 4, "directed": true, "edges": [[0, 1], [1, 2], [2, 3], [3, 1]])";
  check_refusal([&] { plan_of(edges + "}"); }, {"not strongly connected", "3 and 1 nodes"});
  const auto part = graph_of(edges + R"(, "component": "largest"})");
  CHECK(arrows_in(*part) == Arrows{{0, 1}, {1, 2}, {2, 0}});
  CHECK(part->name(0) == "1");
  check_refusal([] { plan_of(R"({"type": "sequence", "nodes": 3, "graphs": [[[0, 1]], []]})"); },
                {"topology.graphs", "union"});
  check_refusal(
      [] { graph_of(R"({"type": "exponential", "nodes": 4, "activation": "matching"})"); },
      {"topology.activation", "undirected"});
}

TEST_CASE(
    "activation draws each edge both ways, or a maximal matching, whatever was asked before") {
  const auto by_chance = graph_of(
      R"({"type": "complete", "nodes": 12, "activation": {"type": "links", "probability": 0.25}})");
  const auto matched =
      graph_of(R"({"type": "grid", "rows": 3, "columns": 5, "activation": "matching"})");
  IterationGraphs kept(*matched, Stream(5));
  double used = 0;
  for (std::int64_t number = 0; number < 100; ++number) {
    const Arrows arrows = arrows_in(*by_chance, number);
    for (const auto& [from, to] : arrows) CHECK(arrows.contains({to, from}));
    used += static_cast<double>(arrows.size()) / (100 * 132);

    const std::int64_t jumped = number * 37 % 100;
    const IterationGraph& graph = kept[jumped];
    CHECK(graph.to == IterationGraphs(*matched, Stream(5))[jumped].to);
    CHECK(graph.largest_degree == 1);
    for (NodeId node = 0; node < 15; ++node) {
      for (const NodeId other : matched->neighbours(node))
        CHECK(graph.degrees[node] + graph.degrees[other] > 0);
    }
  }
  CHECK(std::abs(used - 0.25) < 0.02);
}

TEST_CASE("the spectrum of I - W on a ring is a third of the Laplacian's") {
  for (const int nodes : {10, 2000}) {  // the larger goes through the factorisation
    const Spectrum ends = mixing_spectrum(
        *graph_of(fmt::format(R"({{"type": "ring", "nodes": {}}})", nodes)), Mixing::metropolis);
    CHECK(ends.connectivity / (2 - 2 * std::cos(2 * std::acos(-1) / nodes)) ==
          doctest::Approx(1.0 / 3));
    CHECK(ends.largest == doctest::Approx(4.0 / 3));
  }
}

std::string overlay_of(const std::string& shape) {
  return R"({"type": "overlay", "over": {"type": "edges", "nodes": 4, "edges": [
      [0, 1, {"latency": "1ms", "bandwidth": "5Mbps"}], [1, 2, {"latency": "2ms", "bandwidth": "9Mbps"}],
      [2, 3, {"latency": "4ms"}], [0, 2, {"latency": "10ms", "bandwidth": "1Gbps"}]]}, "shape": )" +
         shape + "}";
}

TEST_CASE("an overlay's links have the latency and bandwidth of the shortest paths beneath") {
  const auto complete = graph_of(overlay_of(R"("complete")"));
  const auto link = [&](NodeId from, NodeId to) { return complete->find_link(from, to).value(); };
  CHECK(complete->own_latency(link(0, 2)) == 3'000'000);
  CHECK(complete->own_latency(link(3, 0)) == 7'000'000);
  CHECK(complete->own_bandwidth(link(0, 3)) == 5e6);
  CHECK(complete->own_bandwidth(link(1, 3)) == 9e6);
  CHECK_FALSE(complete->own_bandwidth(link(2, 3)));
  CHECK(graph_of(overlay_of(R"("star")"))->degree(2) == 3);
  const Arrows line{{0, 1}, {1, 0}, {1, 2}, {2, 1}, {2, 3}, {3, 2}};
  CHECK(arrows_in(*graph_of(overlay_of(R"("tree")"))) == line);
  CHECK(arrows_in(*graph_of(overlay_of(R"("nearest", "k": 1)"))) == line);
  check_refusal([] { plan_of(overlay_of(R"("tree", "k": 2)")); }, {"topology.k"});
  check_refusal([] { plan_of(overlay_of(R"("star", "directed": true)")); }, {"only a ring"});
}

TEST_CASE("edges beneath an overlay that have no latency take the network's") {
  const Value settings = resolve(
      parse_json(
          R"({"type": "overlay", "over": {"type": "line", "nodes": 5}, "shape": "ring", "directed": true})"),
      topology_type());
  Notes notes;
  const auto ring = plan_topology(Settings(settings), notes, {.latency = 10}).make(Stream());
  Time lap = 0;
  for (LinkId link = 0; link < ring->links(); ++link) lap += ring->own_latency(link).value_or(0);
  CHECK(lap == 80);  // there and back
  CHECK(ring->listed_edges() == 5);
  check_refusal([&] { plan_topology(Settings(settings), notes, {.latency = std::nullopt}); },
                {"network.latency", "not a distribution"});
}

TEST_CASE("a tour visits every node once, within twice the least tree") {
  for (std::uint64_t trial = 0; trial < 5; ++trial) {
    const Paths paths(*graph_of(R"({"type": "random", "nodes": 30, "edges": 45})", trial),
                      {.latency = 1000});
    const std::vector<NodeId> tour = paths.short_tour();
    REQUIRE(std::set(tour.begin(), tour.end()).size() == 30);
    REQUIRE(tour.size() == 30);
    Time lap = 0;
    for (std::size_t i = 0; i < 30; ++i) lap += paths.between(tour[i], tour[(i + 1) % 30]).latency;
    CHECK(lap <= 2 * 29 * 1000);
  }
}

}  // namespace
}  // namespace consensim::testing
