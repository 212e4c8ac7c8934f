// The public files against the answers in their list, which NetworkX and pandas gave.
#include <algorithm>

#include <doctest/doctest.h>

#include <consensim/topologies/analysis.hpp>

#include "../graphs.hpp"
#include "reading.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

std::string text_of(const std::string& name) { return read_file(*public_data(name)); }

Value expected_for(const std::string& name) { return public_files()[name]["expected"]; }

// `topology` lacks its closing brace.
void check_largest_component(const std::string& topology, const Value& expected) {
  const bool connected = expected["components"].number() == 1;
  if (!connected) {
    check_refusal([&] { graph_of(topology + "}"); },
                  {to_json(expected["lcc_nodes"]), R"("component": "largest")"});
  }
  const auto graph = graph_of(topology + (connected ? "}" : R"(, "component": "largest"})"));
  CHECK(graph->nodes() == expected["lcc_nodes"].number());
  CHECK(graph->edges() == expected["lcc_edges"].number());
  const Diameter diameter = find_diameter(*graph);
  CHECK(diameter.at_least == expected["lcc_diameter"].number());
  CHECK(diameter.at_most == diameter.at_least);
  const doctest::Approx one = doctest::Approx(1).epsilon(1e-8);
  CHECK(laplacian_connectivity(*graph).value / expected["lcc_lambda_2"].number() == one);
  CHECK(laplacian_largest(*graph).value / expected["lcc_lambda_max"].number() == one);
}

}  // namespace

TEST_CASE("every public graph file gives its published answers") {
  if (!public_data("topologies")) return;
  for (const auto& entry : public_files().object()) {
    const std::string& name = entry.first;
    const Value expected = expected_for(name);
    if (expected["edges"].is_null()) continue;
    CAPTURE(name);
    const Read read = graph_in(text_of(name));
    const Blueprint& graph = read.graph;
    CHECK(graph.nodes == expected["nodes"].number());
    CHECK(graph.edges.size() == expected["edges"].number());
    const auto placed =
        std::ranges::count_if(graph.positions, [](auto place) { return bool(place); });
    CHECK(graph.nodes - placed == expected["nodes_lacking_coordinates"].number());
    const double loops = expected["self_loop_records"].number();
    const double merged = expected["edge_records"].number() - loops - expected["edges"].number();
    if (loops > 0) check_mentions(read.notes, {"dropped " + to_json(loops) + " self-loop"});
    if (merged > 0) check_mentions(read.notes, {"merged " + to_json(merged) + " parallel"});
    check_largest_component(R"({"type": "file", "path": )" + to_json(*public_data(name)), expected);
  }
}

TEST_CASE("the public graph files give their latencies and bandwidths") {
  if (!public_data("topologies")) return;
  const std::string distance = R"("latency": "distance")";
  CHECK(graph_in(text_of("topologies/Abilene.gml"), distance).links() ==
        graph_in(text_of("topologies/Abilene.graphml"), distance).links());
  CHECK(graph_in(text_of("topologies/Ai3.graphml"), distance).untimed == 9);
  check_mentions(graph_in(text_of("topologies/Geant2012.graphml"),
                          R"("bandwidth": {"attribute": "LinkSpeedRaw", "unit": "bps"})")
                     .notes,
                 {"22 of 61 links"});
  check_mentions(graph_in(text_of("topologies/power_nosize.mtx")).notes, {"size line is missing"});
  CHECK(graph_in(text_of("topologies/nx_delay.edgelist"),
                 R"("latency": {"attribute": "delay", "unit": "ms"})")
            .links()
            .starts_with("0-1:18.523764 "));

  const Read gaia = graph_in(text_of("topologies/gaia.gml"),
                             R"("latency": {"attribute": "distance", "unit": "km"})");
  const auto [nearest, furthest] =
      std::ranges::minmax(gaia.graph.timings, {}, &EdgeTiming::latency);
  const Value kilometres = expected_for("topologies/gaia.gml")["distance"];
  CHECK(nearest.latency == round_to_time(5000 * kilometres["min"].number()));
  CHECK(furthest.latency == round_to_time(5000 * kilometres["max"].number()));

  // This file also states each link's length.
  const std::string germany = text_of("topologies/germany50_links.json");
  const Read measured = graph_in(germany, distance);
  const Read stated = graph_in(germany, R"("latency": {"attribute": "dist", "unit": "km"})");
  for (std::size_t i = 0; i < stated.graph.timings.size(); ++i) {
    CHECK(*measured.graph.timings[i].latency ==
          doctest::Approx(*stated.graph.timings[i].latency).epsilon(1e-3));
  }
}

TEST_CASE("the public sensor positions give their published graphs") {
  const std::string name = "topologies/mote_locs.txt";
  if (!public_data(name)) return;
  const Value expected = expected_for(name);
  for (const auto& [radius, graph] : expected["disk_graph_by_radius"].object()) {
    CAPTURE(radius);
    check_largest_component(R"({"type": "geometric", "radius": )" + radius + R"(, "path": )" +
                                to_json(*public_data(name)),
                            graph);
  }
}

TEST_CASE("the public latency matrix has its published figures") {
  const std::string name = "latency/aws_rtt.csv";
  if (!public_data(name)) return;
  const Read read = matrix_in(text_of(name));
  CHECK(read.graph.names.at(0) == "Africa (Cape Town) af-south-1");
  std::vector<Time> latencies;
  Time asymmetry = 0;
  for (const EdgeTiming& timing : read.graph.timings) {
    latencies.insert(latencies.end(), {*timing.latency, *timing.latency_back});
    asymmetry = std::max(asymmetry, std::abs(*timing.latency - *timing.latency_back));
  }
  std::ranges::sort(latencies);
  REQUIRE(latencies.size() == 21 * 20);
  CHECK(latencies.front() == 9'800'000);
  CHECK(latencies[209] + latencies[210] == 2 * 154'675'000);
  CHECK(latencies.back() == 433'380'000);
  CHECK(asymmetry == 22'800'000);
}
