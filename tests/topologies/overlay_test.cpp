// Overlays, and the shortest paths beneath them.
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/topologies/analysis/paths.hpp>

#include "support/refusal.hpp"
#include "topologies/graphs.hpp"

namespace consensim::testing {
namespace {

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

TEST_CASE("an overlay's link has the loss of the path beneath it") {
  const auto graph = graph_of(R"({"type": "overlay", "shape": "complete", "over": {"type": "edges",
      "nodes": 3, "edges": [[0, 1, {"loss": 0.5}], [1, 2, {"loss": 0.25}]]}})");
  CHECK(graph->own_loss(*graph->find_link(2, 0)) == 0.625);
}

TEST_CASE("an exponential overlay links each node with those 1, 2, 4 and so on along the tour") {
  const std::string real = R"({"type": "random", "nodes": 12, "edges": 18})";
  const std::vector<NodeId> tour = Paths(*graph_of(real), {}).short_tour();
  for (const bool directed : {false, true}) {
    Arrows expected;
    for (std::size_t i = 0; i < 12; ++i) {
      for (const std::size_t hop : {1, 2, 4, 8}) {
        expected.emplace(tour[i], tour[(i + hop) % 12]);
        if (!directed) expected.emplace(tour[(i + hop) % 12], tour[i]);
      }
    }
    const auto graph = graph_of(
        fmt::format(R"({{"type": "overlay", "over": {}, "shape": "exponential", "directed": {}}})",
                    real, directed));
    CHECK(arrows_in(*graph) == expected);
    CHECK(graph->listed_edges() == expected.size() / (directed ? 1 : 2));
  }
}

}  // namespace
}  // namespace consensim::testing
