#include <algorithm>
#include <cmath>
#include <numbers>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/topologies/analysis.hpp>
#include <consensim/topologies/mixing.hpp>

#include "graphs.hpp"

namespace consensim::testing {
namespace {

using std::numbers::pi;

// The Laplacian eigenvalue of a path's or ring's mode that turns by `angle` at each node.
double mode(double angle) { return 4 * std::pow(std::sin(angle / 2), 2); }

void check_graph(const std::string& json, NodeId hops, double connectivity, double largest) {
  CAPTURE(json);
  const TopologyPlan plan = plan_of(json);
  const auto graph = plan.make(Stream());
  const Diameter diameter = find_diameter(*graph, plan.symmetric);
  CHECK(diameter.at_least == hops);
  CHECK(diameter.at_most == hops);
  const Spectrum rough = rough_spectrum(*graph);
  CHECK(std::abs(rough.connectivity / connectivity - 1) < 0.3);
  CHECK(std::abs(rough.largest / largest - 1) < 0.1);
  for (const auto& [found, truth] : {std::pair(laplacian_connectivity(*graph), connectivity),
                                     std::pair(laplacian_largest(*graph), largest)}) {
    CHECK(found.accurate());
    CHECK(std::abs(found.value / truth - 1) < 1e-8);
  }
}

std::shared_ptr<const Topology> small_graph(int trial) {
  const int nodes = 5 + trial % 30;
  return graph_of(fmt::format(R"({{"type": "random", "nodes": {}, "edges": {}}})", nodes,
                              nodes - 1 + trial % 7 * nodes / 5),
                  trial);
}

using Matrix = std::vector<std::vector<double>>;

// By Sylvester's law of inertia: the number of positive pivots of the matrix less `shift`.
int eigenvalues_above(const Topology& graph, double weight, const std::vector<double>& diagonal,
                      double shift) {
  const NodeId size = graph.nodes();
  Matrix rows(size, std::vector<double>(size));
  for (NodeId i = 0; i < size; ++i) {
    rows[i][i] = diagonal[i] + weight * graph.degree(i) - shift;
    for (const NodeId j : graph.neighbours(i)) rows[i][j] = -weight;
  }
  int count = 0;
  for (NodeId k = 0; k < size; ++k) {
    count += rows[k][k] > 0;
    for (NodeId i = k + 1; i < size; ++i) {
      for (NodeId j = k + 1; j < size; ++j) rows[i][j] -= rows[i][k] * rows[k][j] / rows[k][k];
    }
  }
  return count;
}

NodeId diameter_by_floyd_warshall(const Topology& graph) {
  const NodeId size = graph.nodes();
  Matrix hops(size, std::vector<double>(size, size));
  for (NodeId i = 0; i < size; ++i) {
    hops[i][i] = 0;
    for (const NodeId j : graph.neighbours(i)) hops[i][j] = 1;
  }
  for (NodeId k = 0; k < size; ++k) {
    for (auto& row : hops) {
      for (NodeId j = 0; j < size; ++j) row[j] = std::min(row[j], row[k] + hops[k][j]);
    }
  }
  double longest = 0;
  for (const auto& row : hops) longest = std::max(longest, std::ranges::max(row));
  return static_cast<NodeId>(longest);
}

TEST_CASE("lines, rings, stars and complete graphs match their closed forms") {
  for (const NodeId n : {3, 4, 10, 151, 400, 10'000}) {
    const auto shape = [&](const char* type) {
      return fmt::format(R"({{"type": "{}", "nodes": {}}})", type, n);
    };
    check_graph(shape("line"), n - 1, mode(pi / n), mode(pi * (n - 1) / n));
    check_graph(shape("ring"), n / 2, mode(2 * pi / n), mode(pi * (n - n % 2) / n));
    check_graph(shape("star"), 2, 1, n);
    if (n < 1000) check_graph(shape("complete"), 1, n, n);
  }
  check_graph(R"({"type": "line", "nodes": 2})", 1, 2, 2);
}

TEST_CASE("product graphs match their closed forms") {
  check_graph(R"({"type": "hypercube", "nodes": 1024})", 10, 2, 20);
  check_graph(R"({"type": "grid", "rows": 40, "columns": 90})", 128, mode(pi / 90),
              mode(pi * 39 / 40) + mode(pi * 89 / 90));
  check_graph(R"({"type": "torus", "rows": 7, "columns": 300})", 153, mode(2 * pi / 300),
              mode(pi * 6 / 7) + 4);
}

TEST_CASE("a ring lattice matches its Fourier modes") {
  const auto eigenvalue = [](int wave) {
    double sum = 0;
    for (int step = 1; step <= 4; ++step) sum += mode(2 * pi * wave * step / 5000);
    return sum;
  };
  double largest = 0;
  for (int wave = 0; wave < 5000; ++wave) largest = std::max(largest, eigenvalue(wave));
  check_graph(R"({"type": "small_world", "nodes": 5000, "degree": 8, "rewire": 0})", 625,
              eigenvalue(1), largest);
}

TEST_CASE("the diameter agrees with all shortest paths") {
  for (int trial = 0; trial < 150; ++trial) {
    const auto graph = small_graph(trial);
    const Diameter diameter = find_diameter(*graph);
    CHECK(diameter.at_least == diameter_by_floyd_warshall(*graph));
    CHECK(diameter.at_most == diameter.at_least);
  }
  CHECK(find_diameter(*graph_of(R"({"type": "torus", "rows": 5, "columns": 8})")).at_most == 6);
}

TEST_CASE("eigenvalues sit where the inertia of the matrix changes") {
  for (int trial = 0; trial < 100; ++trial) {
    CAPTURE(trial);
    const auto graph = small_graph(trial);
    const int nodes = static_cast<int>(graph->nodes());
    std::vector<double> diagonal(nodes);
    const double connectivity = laplacian_connectivity(*graph).value;
    CHECK(eigenvalues_above(*graph, 1, diagonal, connectivity * (1 - 1e-7)) == nodes - 1);
    CHECK(eigenvalues_above(*graph, 1, diagonal, connectivity * (1 + 1e-7)) < nodes - 1);
    for (int node = 0; node < nodes; ++node) diagonal[node] = 5 * Stream(trial).uniform(node);
    const double largest = largest_eigenvalue(*graph, 0.7, diagonal);
    CHECK(eigenvalues_above(*graph, 0.7, diagonal, largest * (1 + 1e-7)) == 0);
    CHECK(eigenvalues_above(*graph, 0.7, diagonal, largest * (1 - 1e-7)) > 0);
  }
}

TEST_CASE("a constant diagonal shifts the spectrum of a long graph") {
  const auto ring = graph_of(R"({"type": "ring", "nodes": 5000})");
  CHECK(largest_eigenvalue(*ring, 0.5, std::vector(5000, 3.0)) == doctest::Approx(5).epsilon(1e-8));
  CHECK(largest_eigenvalue(*ring, 0, std::vector(5000, 3.0)) == doctest::Approx(3).epsilon(1e-8));
}

TEST_CASE("the spectrum of I - W on a ring is a third of the Laplacian's") {
  for (const int nodes : {10, 2000}) {  // the larger goes through the factorisation
    const Spectrum ends = mixing_spectrum(
        *graph_of(fmt::format(R"({{"type": "ring", "nodes": {}}})", nodes)), Mixing::metropolis);
    CHECK(ends.connectivity / mode(2 * pi / nodes) == doctest::Approx(1.0 / 3));
    CHECK(ends.largest == doctest::Approx(4.0 / 3));
  }
}

TEST_CASE("each node takes the smallest colour that no earlier neighbour has") {
  CHECK(greedy_colours(*graph_of(R"({"type": "ring", "nodes": 5})")) ==
        std::vector<NodeId>{0, 1, 0, 1, 2});
  const auto graph = graph_of(R"({"type": "random", "nodes": 80, "density": 0.3})");
  const std::vector<NodeId> colours = greedy_colours(*graph);
  for (NodeId node = 0; node < graph->nodes(); ++node) {
    std::vector<bool> taken(graph->nodes());
    for (const NodeId other : graph->neighbours(node)) {
      if (other < node) taken[colours[other]] = true;
    }
    CHECK(colours[node] == std::find(taken.begin(), taken.end(), false) - taken.begin());
  }
}

}  // namespace
}  // namespace consensim::testing
