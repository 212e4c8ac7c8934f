#include <algorithm>
#include <sstream>

#include <doctest/doctest.h>

#include <consensim/study/help/graph_summary.hpp>
#include <consensim/study/plan/plan.hpp>

#include "support/files.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

LoadedGraph graph_in(const std::string& content, const std::vector<std::string>& overrides = {}) {
  const ScratchFolder folder;
  Notes notes;
  return load_graph(folder.write("input.json", content), built_in_catalogue(), overrides, notes);
}

std::string summary_of(const LoadedGraph& graph) {
  std::ostringstream out;
  print_summary(graph, out);
  return out.str();
}

TEST_CASE("a graph of MATLAB's or NumPy's is shown without a scenario") {
  for (const std::string name : {"line.mat", "csr.npz"}) {
    const LoadedGraph line = graph_in(read_file(source_path("tests/fuzz/seeds/variables/" + name)));
    CHECK(line.topology->edges() + 1 == line.topology->nodes());
  }
}

TEST_CASE("the summary of a star") {
  CHECK(summary_of(graph_in(R"({"topology": {"type": "edges", "nodes": 4, "edges":
      [[0, 1, {"latency": "1ms"}], [0, 2, {"latency": "4ms", "bandwidth": "2Mbps"}], [0, 3]]}})")) ==
        R"(nodes                   4
edges                   3
degree                  1 to 3, mean 1.5
latency                 1.00 ms to 4.00 ms, mean 2.50 ms, on 2 of the edges
bandwidth               2.00 Mbit/s, on 1 of the edges
diameter                2
algebraic connectivity  1
largest eigenvalue      4
)");
}

TEST_CASE("a scenario's graph is the one that its first run meets") {
  const std::string text = R"(// A comment.
      {"seed": 7, "topology": {"type": "random", "edges": 40}, "algorithms": ["admm"],
       "problem": {"type": "average", "data": {"type": "synthetic", "dimension": 2}},
       "sweep": {"topology.nodes": [20, 30]}})";
  const ScratchFolder folder;
  const Catalogue catalogue = built_in_catalogue();
  const Scenario scenario(folder.write("study.json", text), catalogue);
  const auto met = make_plan(scenario, catalogue).points[0].topology->make(trial_stream(7, 0));
  CHECK(std::ranges::equal(graph_in(text).topology->receivers(), met->receivers()));
  CHECK(graph_in(text, {"topology.edges=50"}).topology->edges() == 50);
}

TEST_CASE("a node-link file is told from a scenario by its content") {
  const std::string text = R"({"graph": {"topology": "split"},
      "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": "a", "target": "c"}]})";
  check_refusal([&] { graph_in(text); }, {"2 and 1 nodes", R"("component": "largest")"});
  CHECK(graph_in(text, {"topology.component=largest"}).topology->name(1) == "c");
  check_refusal([&] { graph_in(text, {"componnet=largest"}); }, {"did you mean \"component\""});
}

TEST_CASE("a file can be read as another type of topology") {
  const std::string matrix = ",a,b,c\na,0,2,4\nb,2,0,6\nc,4,6,0\n";
  check_mentions(summary_of(graph_in(matrix, {"type=latency_matrix", "unit=ms"})),
                 {"2.00 ms to 6.00 ms, mean 4.00 ms"});
}

}  // namespace
}  // namespace consensim::testing
