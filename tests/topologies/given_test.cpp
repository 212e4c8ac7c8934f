#include <algorithm>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/topologies/files/export.hpp>

#include "graphs.hpp"
#include "support/files.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

std::string from_file(const char* type, const std::string& path, const std::string& more = "") {
  return fmt::format(R"({{"type": "{}", "path": {}{}}})", type, to_json(path), more);
}

constexpr const char* largest = R"(, "component": "largest")";

void check_edges_refused(const char* edges, std::initializer_list<std::string_view> parts) {
  check_refusal(
      [&] { plan_of(fmt::format(R"({{"type": "edges", "nodes": 4, "edges": {}}})", edges)); },
      parts);
}

// Awkward names, a node without a position, and edges with every kind of timing.
Topology awkward_graph(std::optional<Time> latency_back) {
  return Topology({.nodes = 4,
                   .edges = {{0, 1}, {2, 1}, {2, 3}},
                   .timings = {{1'234'567, latency_back, 1.5e6}, {1, {}, {}}, {{}, {}, 1e21}},
                   .names = {"AT&T <lab>", R"(say "hi" \N)", "Zürich ]]>", "0"},
                   .positions = {Position{0.1, -2}, {}, Position{3, 4}, Position{1e-9, 0}}});
}

TEST_CASE("listed edges keep their own timing") {
  Notes notes;
  const auto graph = plan_of(R"({"type": "edges", "nodes": 3, "edges":
      [[1, 0, {"latency": "5ms", "bandwidth": "1Mbps"}], [1, 2], [2, 1]]})",
                             notes)
                         .make(Stream());
  CHECK(graph->edges() == 2);
  CHECK(graph->own_latency(*graph->find_link(0, 1)) == 5'000'000);
  CHECK(graph->own_bandwidth(*graph->find_link(1, 0)) == 1e6);
  CHECK(!graph->own_latency(*graph->find_link(1, 2)));
  REQUIRE(notes.size() == 1);
  check_mentions(notes[0], {"topology.edges", "merged 1"});
}

TEST_CASE("bad lists of edges are refused by their place") {
  check_edges_refused("[[0, 1], [1, 4]]", {"topology.edges[1][1]", "0 to 3"});
  check_edges_refused("[[0, 1], [2, 2]]", {"topology.edges[1]", "itself"});
  check_edges_refused(R"([[0, 1], [1, 0, {"latency": "1ms"}]])", {"edges[1]", "twice"});
  check_edges_refused("[[0, 1], [1, 3]]", {"not connected", "2 components, of 3 and 1 nodes",
                                           R"("component": "largest")"});
}

TEST_CASE("names and timings follow the largest component") {
  const ScratchFolder folder;
  const std::string path = folder.write(
      "split.txt", "a b {}\nc d {'delay': 2}\ne f {'delay': 9}\nd g {}\ng c {'delay': 3}\n");
  const std::string timed = R"(, "latency": {"attribute": "delay", "unit": "ms"})";
  check_refusal([&] { plan_of(from_file("file", path, timed)); }, {path, "3, 2 and 2 nodes"});

  Notes notes;
  const TopologyPlan plan = plan_of(from_file("file", path, timed + largest), notes);
  const auto graph = plan.make(Stream());
  CHECK(plan.nodes == 3);
  CHECK(plan.untimed_edges == 1);
  CHECK(graph->name(0) + graph->name(1) + graph->name(2) == "cdg");
  CHECK(graph->own_latency(*graph->find_link(0, 1)) == 2'000'000);
  CHECK(graph->own_latency(*graph->find_link(0, 2)) == 3'000'000);
  check_mentions(notes.back(), {"kept the largest of 3 components"});
}

TEST_CASE("positions from a file are linked by distance") {
  const ScratchFolder folder;
  const std::string path = folder.write("motes.csv", "x,y\n-1e9,5\n0.7,-1\n0.8,-1\n0.8,-0.9\n");
  const std::string radius = R"(, "radius": 0.1)";
  check_refusal([&] { plan_of(from_file("geometric", path, radius)); }, {"3 and 1 nodes"});
  check_refusal([&] { plan_of(from_file("geometric", path, radius + R"(, "side": 2)")); },
                {"topology.side"});
  const auto graph = graph_of(from_file("geometric", path, radius + largest));
  CHECK(graph->edges() == 2);
  CHECK(graph->degree(1) == 2);
  CHECK(graph->position(0)->x == 0.7);
}

TEST_CASE("exported GraphML reads back as the same graph") {
  for (const std::optional<Time> back : {std::optional<Time>(), std::optional<Time>(7)}) {
    const Topology graph = awkward_graph(back);
    std::ostringstream text;
    write_graphml(graph, text);
    const ScratchFolder folder;
    const auto copy = graph_of(from_file("file", folder.write("copy.graphml", text.str()),
                                         R"(, "latency": {"attribute": "latency", "unit": "ms"},
                           "bandwidth": {"attribute": "bandwidth", "unit": "bps"})"));
    REQUIRE(std::ranges::equal(copy->receivers(), graph.receivers()));
    for (LinkId link = 0; link < graph.links(); ++link) {
      CHECK(copy->own_latency(link) == graph.own_latency(link));
      CHECK(copy->own_bandwidth(link) == graph.own_bandwidth(link));
    }
    for (NodeId node = 0; node < graph.nodes(); ++node) CHECK(copy->name(node) == graph.name(node));
    CHECK(copy->position(0)->x == 0.1);
    CHECK(!copy->position(1));
  }
}

TEST_CASE("exported DOT keeps names as text") {
  std::ostringstream text;
  write_dot(awkward_graph({}), text);
  check_mentions(text.str(), {"graph {\n", R"(0 [label="AT&amp;T <lab>"] [pos="0.1,-2"];)",
                              R"(1 [label="say \"hi\" \\N"];)", R"(0 -- 1 [latency="1.234567"])"});
  std::ostringstream directed;
  write_dot(awkward_graph(2'000'000), directed);
  check_mentions(directed.str(), {"digraph {\n", R"(1 -> 0 [latency="2"])"});
}

}  // namespace
}  // namespace consensim::testing
