// Directed graphs and changing graphs.
#include <bit>

#include <doctest/doctest.h>

#include <consensim/topologies/analysis.hpp>
#include <consensim/topologies/iteration_graph.hpp>

#include "support/refusal.hpp"
#include "topologies/graphs.hpp"

namespace consensim::testing {
namespace {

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

}  // namespace
}  // namespace consensim::testing
