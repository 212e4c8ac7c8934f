#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "graphs.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

using Nodes = std::vector<NodeId>;

Nodes around(const Topology& graph, NodeId node) {
  return {graph.neighbours(node).begin(), graph.neighbours(node).end()};
}

// Whether the graph has no loop or repeated edge, and a search from node 0 reaches every node.
bool is_sound(const Topology& graph) {
  std::vector<char> seen(graph.nodes());
  Nodes reached{0};
  seen[0] = 1;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    NodeId previous = reached[i];
    for (const NodeId other : graph.neighbours(reached[i])) {
      if (other == reached[i] || other == previous) return false;
      previous = other;
      if (std::exchange(seen[other], 1) == 0) reached.push_back(other);
    }
  }
  return reached.size() == graph.nodes();
}

void check_size(const std::string& json, NodeId nodes, LinkId edges) {
  CAPTURE(json);
  const TopologyPlan plan = plan_of(json);
  const auto graph = plan.make(trial_stream(1, 0));
  CHECK(plan.nodes == nodes);
  CHECK(plan.edges == edges);
  CHECK(graph->nodes() == nodes);
  CHECK(graph->edges() == edges);
  CHECK(is_sound(*graph));
}

void check_refused(const std::string& json, std::initializer_list<std::string_view> parts) {
  check_refusal([&] { plan_of(json); }, parts);
}

std::uint32_t fingerprint(const Topology& graph) {
  std::uint32_t sum = 0;
  for (const NodeId receiver : graph.receivers()) sum = 31 * sum + receiver;
  return sum;
}

// One bit for each pair of a small graph.
std::uint32_t code_of(const Topology& graph) {
  std::uint32_t code = 0;
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    for (const NodeId other : graph.neighbours(node)) {
      if (other < node) code |= 1U << (node * (node - 1) / 2 + other);
    }
  }
  return code;
}

// Holds draws to a law over `graphs` graphs, with Pearson's statistic.
template <class Chance>
void check_law(const std::string& json, int graphs, Chance chance) {
  CAPTURE(json);
  const TopologyPlan plan = plan_of(json);
  const int draws = 20'000;
  std::map<std::uint32_t, double> counts;
  for (int trial = 0; trial < draws; ++trial) ++counts[code_of(*plan.make(trial_stream(1, trial)))];
  double statistic = -draws;
  for (const auto& [code, count] : counts) statistic += count * count / (draws * chance(code));
  CHECK(std::abs(statistic - (graphs - 1)) < 4 * std::sqrt(2.0 * graphs));
}

TEST_CASE("shapes have their known sizes") {
  check_size(R"({"type": "line", "nodes": 7})", 7, 6);
  check_size(R"({"type": "ring", "nodes": 7})", 7, 7);
  check_size(R"({"type": "ring", "nodes": 2})", 2, 1);
  check_size(R"({"type": "star", "nodes": 7})", 7, 6);
  check_size(R"({"type": "complete", "nodes": 7})", 7, 21);
  check_size(R"({"type": "hypercube", "nodes": 16})", 16, 32);
  check_size(R"({"type": "grid", "rows": 3, "columns": 4})", 12, 17);
  check_size(R"({"type": "torus", "rows": 3, "columns": 4})", 12, 24);
  check_size(R"({"type": "torus", "rows": 2, "columns": 4})", 8, 12);
  check_size(R"({"type": "torus", "rows": 5, "columns": 1})", 5, 5);
}

TEST_CASE("shapes number their nodes as documented") {
  CHECK(around(*graph_of(R"({"type": "line", "nodes": 5})"), 2) == Nodes{1, 3});
  CHECK(around(*graph_of(R"({"type": "ring", "nodes": 5})"), 0) == Nodes{1, 4});
  CHECK(around(*graph_of(R"({"type": "star", "nodes": 4})"), 0) == Nodes{1, 2, 3});
  CHECK(around(*graph_of(R"({"type": "hypercube", "nodes": 8})"), 5) == Nodes{1, 4, 7});
  CHECK(around(*graph_of(R"({"type": "grid", "rows": 3, "columns": 4})"), 1) == Nodes{0, 2, 5});
  CHECK(around(*graph_of(R"({"type": "torus", "rows": 3, "columns": 4})"), 0) == Nodes{1, 3, 4, 8});
  CHECK(around(*graph_of(R"({"type": "small_world", "nodes": 9, "rewire": 0})"), 0) ==
        Nodes{1, 2, 7, 8});
}

TEST_CASE("random graphs are connected with exactly the edges asked for") {
  for (const NodeId nodes : {2, 3, 5, 12, 40}) {
    for (LinkId edges = nodes - 1; edges <= nodes * (nodes - 1) / 2; edges += 1 + edges / 30) {
      check_size(fmt::format(R"({{"type": "random", "nodes": {}, "edges": {}}})", nodes, edges),
                 nodes, edges);
    }
  }
  check_size(R"({"type": "random", "nodes": 20000, "edges": 30000})", 20000, 30000);
  check_size(R"({"type": "random", "nodes": 20000, "edges": 20001})", 20000, 20001);
  check_size(R"({"type": "random", "nodes": 30, "probability": 1})", 30, 435);
}

TEST_CASE("density rounds down as in decimal arithmetic") {
  check_size(R"({"type": "random", "nodes": 50, "density": 0.1})", 50, 122);
  for (int percent = 8; percent <= 100; ++percent) {
    const auto json =
        fmt::format(R"({{"type": "random", "nodes": 25, "density": {}e-2}})", percent);
    CHECK(plan_of(json).edges == 3 * percent);
  }
}

TEST_CASE("all connected graphs of a size are equally likely") {
  // The numbers of connected labelled graphs by nodes and edges are OEIS A062734.
  for (const auto& [nodes, edges, graphs] : {std::array{5, 6, 205}, std::array{7, 6, 16807},
                                             std::array{8, 7, 262144}, std::array{6, 6, 3660}}) {
    check_law(fmt::format(R"({{"type": "random", "nodes": {}, "edges": {}}})", nodes, edges),
              graphs, [count = graphs](std::uint32_t) { return 1.0 / count; });
  }
}

TEST_CASE("sparse graphs have as many leaves as counting predicts") {
  // Connected labelled graphs with as many edges as nodes number 1436568 on 8 nodes, 33779340 on 9
  // and 880107840 on 10 (OEIS A057500). Taking a leaf off one leaves one with a node fewer.
  const TopologyPlan plan = plan_of(R"({"type": "random", "nodes": 10, "edges": 10})");
  const int draws = 20'000;
  double leaves = 0;
  for (int trial = 0; trial < draws; ++trial) {
    const auto graph = plan.make(trial_stream(1, trial));
    for (NodeId node = 0; node < 10; ++node) leaves += graph->degree(node) == 1 ? 1 : 0;
  }
  CHECK(std::abs(leaves / draws - 10 * 9 * 33779340.0 / 880107840) < 0.03);
}

TEST_CASE("a probability gives the Erdős–Rényi law conditioned on being connected") {
  const std::map<int, int> graphs_by_edges{{4, 125}, {5, 222}, {6, 205}, {7, 120},
                                           {8, 45},  {9, 10},  {10, 1}};
  for (const double probability : {0.3, 0.5}) {
    const auto weight = [&](int edges) { return std::pow(probability / (1 - probability), edges); };
    double total = 0;
    for (const auto& [edges, graphs] : graphs_by_edges) total += graphs * weight(edges);
    check_law(fmt::format(R"({{"type": "random", "nodes": 5, "probability": {}}})", probability),
              728, [&](std::uint32_t code) { return weight(std::popcount(code)) / total; });
  }
  Notes notes;
  const auto plan = plan_of(R"({"type": "random", "nodes": 20000, "probability": 1e-4})", notes);
  const auto graph = plan.make(trial_stream(1, 0));
  CHECK(is_sound(*graph));
  CHECK(graph->edges() == doctest::Approx(plan.edges).epsilon(0.02));
  REQUIRE(notes.size() == 1);
  check_mentions(notes[0], {"topology.probability", "not 19999"});
}

TEST_CASE("a small world keeps its edges and moves the share asked for") {
  for (const int degree : {2, 4, 8, 10}) {
    check_size(
        fmt::format(R"({{"type": "small_world", "nodes": 11, "degree": {}, "rewire": 1}})", degree),
        11, 11 * degree / 2);
  }
  const auto graph = graph_of(R"({"type": "small_world", "nodes": 5000, "degree": 8})");
  CHECK(is_sound(*graph));
  double moved = 0;
  for (NodeId node = 0; node < 5000; ++node) {
    for (NodeId step = 1; step <= 4; ++step) moved += !graph->find_link(node, (node + step) % 5000);
  }
  CHECK(std::abs(moved - 2000) < 4 * std::sqrt(2000));
}

TEST_CASE("regular graphs exist at every degree") {
  for (const NodeId nodes : {4, 10, 40}) {
    for (NodeId degree = 2; degree < nodes; ++degree) {
      const auto graph = graph_of(
          fmt::format(R"({{"type": "regular", "nodes": {}, "degree": {}}})", nodes, degree));
      CHECK(is_sound(*graph));
      for (NodeId node = 0; node < nodes; ++node) CHECK(graph->degree(node) == degree);
    }
  }
  check_size(R"({"type": "regular", "nodes": 2, "degree": 1})", 2, 1);
}

TEST_CASE("scale-free graphs have the mean degree asked for and a power-law tail") {
  check_size(R"({"type": "scale_free", "nodes": 51, "degree": 3})", 51, 76);
  check_size(R"({"type": "scale_free", "nodes": 50, "degree": 2})", 50, 50);
  const auto graph = graph_of(R"({"type": "scale_free", "nodes": 20000, "degree": 4})");
  // With m edges a node, a share m (m + 1) / (k (k + 1)) has degree k or more.
  for (const NodeId least : {3, 10}) {
    double count = 0;
    for (NodeId node = 0; node < graph->nodes(); ++node) count += graph->degree(node) >= least;
    CHECK(count == doctest::Approx(20000 * 6.0 / (least * (least + 1))).epsilon(0.1));
  }
}

TEST_CASE("a geometric graph links exactly the pairs within the radius") {
  for (const double radius : {5.0, 15.0, 50.0}) {
    const auto plan = plan_of(
        fmt::format(R"({{"type": "geometric", "nodes": 150, "side": 30, "radius": {}}})", radius));
    const auto graph = plan.make(trial_stream(1, 0));
    CHECK(is_sound(*graph));
    CHECK(graph->edges() == doctest::Approx(plan.edges).epsilon(0.15));
    int wrong = 0;
    for (NodeId a = 0; a < 150; ++a) {
      for (NodeId b = 0; b < a; ++b) {
        const double length = std::hypot(graph->position(a)->x - graph->position(b)->x,
                                         graph->position(a)->y - graph->position(b)->y);
        wrong += graph->find_link(a, b).has_value() != (length <= radius);
      }
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("a trial decides its graph, on every processor and compiler") {
  // A change in these fingerprints changes the results of users' existing scenarios.
  const std::map<std::string, std::uint32_t> fingerprints{
      {R"({"type": "random", "nodes": 60, "edges": 80})", 3135065423},
      {R"({"type": "random", "nodes": 50000, "probability": 5e-5})", 1821712099},
      {R"({"type": "small_world", "nodes": 60})", 2738766301},
      {R"({"type": "geometric", "nodes": 60, "radius": 0.3})", 3816453852},
      {R"({"type": "regular", "nodes": 60, "degree": 3})", 2292608410},
      {R"({"type": "scale_free", "nodes": 60, "degree": 4})", 2236756031}};
  for (const auto& [json, expected] : fingerprints) {
    CHECK(plan_of(json).random);
    CHECK(fingerprint(*graph_of(json, 3)) == expected);
    CHECK(fingerprint(*graph_of(json, 4)) != expected);
  }
  const TopologyPlan fixed = plan_of(R"({"type": "ring", "nodes": 5})");
  CHECK(!fixed.random);
  CHECK(fixed.make(Stream(1)) == fixed.make(Stream(2)));
}

TEST_CASE("impossible graphs are refused before any is drawn") {
  check_refused(R"({"type": "random", "nodes": 10})", {"exactly one of"});
  check_refused(R"({"type": "random", "nodes": 10, "edges": 9, "density": 1})", {"exactly one of"});
  check_refused(R"({"type": "random", "nodes": 10, "edges": 8})", {"topology.edges", "9 to 45"});
  check_refused(R"({"type": "random", "nodes": 10, "edges": 46})", {"9 to 45"});
  check_refused(R"({"type": "random", "nodes": 10, "density": 0.1})", {"gives 4 edges"});
  check_refused(R"({"type": "random", "nodes": 100, "probability": 0.001})", {"at least 0.01"});
  check_refused(R"({"type": "hypercube", "nodes": 12})", {"8 or 16"});
  check_refused(R"({"type": "grid", "rows": 1, "columns": 1})", {"at least 2"});
  check_refused(R"({"type": "small_world", "nodes": 10, "degree": 3})", {"even"});
  check_refused(R"({"type": "small_world", "nodes": 4})", {"below the 4 nodes"});
  check_refused(R"({"type": "regular", "nodes": 9, "degree": 3})", {"even degree"});
  check_refused(R"({"type": "regular", "nodes": 8, "degree": 1})", {"at least 2"});
  check_refused(R"({"type": "scale_free", "nodes": 4, "degree": 4})", {"below the 4 nodes"});
  check_refused(R"({"type": "geometric", "nodes": 100, "radius": 0.01})", {"cannot be connected"});
  check_refused(R"({"type": "geometric", "radius": 1})", {"exactly one of"});
  check_refused(R"({"type": "complete", "nodes": 1000000})", {"499999500000 edges", "limit"});
  check_refused(R"({"type": "grid", "rows": 100000, "columns": 100000})", {"nodes", "limit"});
  check_refused(R"({"type": "random", "nodes": 1000000, "density": 0.5})", {"limit"});
}

TEST_CASE("a generator that stays disconnected says what to change") {
  check_refusal([] { graph_of(R"({"type": "geometric", "nodes": 8, "radius": 0.001})"); },
                {"topology", "connected", "try a radius"});
}

}  // namespace
}  // namespace consensim::testing
