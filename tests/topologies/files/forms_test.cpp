// Graphs in tables, whose form has to be told from how well each reading fits, and in DOT.
#include <array>
#include <cmath>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <consensim/topologies/files/export.hpp>

#include "reading.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

const std::string keeping_directions = R"("directed": true)";

Read graph_case(const std::string& name, const std::string& keys = "") {
  return read_with(read_graph_file, graph_file_declaration(), read_case(name), keys, name);
}

void check_all(std::initializer_list<const char*> texts, const std::string& links,
               const std::string& keys = "") {
  for (const std::string text : texts) {
    CAPTURE(text);
    CHECK(graph_in(text, keys).links() == links);
  }
}

// The refusal gives each piece of advice, and following it gives those links.
void check_advice(const std::string& text,
                  std::initializer_list<std::array<std::string, 3>> key_value_links) {
  CAPTURE(text);
  for (const auto& [key, value, links] : key_value_links) {
    check_refusal([&] { graph_in(text); }, {'"' + key + '"', value});
    CHECK(graph_in(text, fmt::format(R"("{}": {})", key, value)).links() == links);
  }
}

}  // namespace

TEST_CASE("lists of neighbours and of latencies are not taken for what they resemble") {
  check_refusal([] { graph_in("node,neighbours\n0,1 2 3\n1,0\n2,0\n3,0\n"); },
                {"\"1 2 3\"", "list of neighbours"});
  CHECK(graph_in("0,1,2,3\n1,0\n2,0\n3,0\n", R"("format": "adjlist")").links() == "0-1 0-2 0-3");
  check_refusal([] { graph_in("0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n", R"("format": "edgelist")"); },
                {"multiline"});
  check_refusal([] { matrix_in("from,to,ms\n1,2,10\n2,3,20\n3,1,30\n"); },
                {"no matrix", "\"file\""});
}

TEST_CASE("graph files that are easy to misread give their graphs") {
  CHECK(graph_case("comma-in-names.txt").links() ==
        "Alton,+AA1-Brill,+BB2 Alton,+AA3-Corfe,+CC4 Alton,+AA1-Alton,+AA3");
  CHECK(graph_case("adjacency-matrix.txt").links() == "0-1 0-3 1-2 2-3");
  CHECK(graph_case("arrows.txt").links() == "0-1 1-2 2-3 3-0");
  CHECK(graph_case("adjacency-list.adjlist").links() == "0-1 0-2 1-2 1-3 2-3 2-4 3-4 3-0 4-0 4-1");
  CHECK(graph_case("two-rows.txt").links() == "0-1 1-2 2-3 3-4 4-0");
  CHECK(graph_case("id-column.csv").links() == "2-3 3-4 4-1 2-4");
  CHECK(graph_case("count-first.edges").links() == "0-1 1-2");
  CHECK(graph_case("pandas-edges.csv").links() == "5-6 6-7");
  CHECK(graph_case("tuple-nodes.txt").links() ==
        "(0, 0)-(1, 0) (0, 0)-(0, 1) (0, 1)-(1, 1) (1, 0)-(1, 1)");
  CHECK(graph_case("directed-edge.graphml", by_weight).links() == "a-b:5/50");
  CHECK(graph_case("stored-zero.mtx").links() == "2-1 3-2 4-3");
  CHECK(graph_case("long-ids.json").links() == "1234567890123456789-5 1234567890123456790-5");
  CHECK(graph_case("infinity.json").links() == "0-1 1-2");
  CHECK(graph_case("index-links.json").links() == "1-2 1-3 1-0");
}

TEST_CASE("a matrix's entries are weights, whether it is whole, named or a triangle") {
  check_all({",a,b,c\na,0,5,0\nb,5,0,7\nc,0,7,0\n", "a b c\n0 5 0\n5 0 7\n0 7 0\n",
             "a 9 5 0\nb 5 9 7\nc 0 7 9\n", "a b c\na 0 5 0\nb 0 7\nc 0\n", "a 5 0\nb 7\nc\n",
             "| | a | b | c |\n|-|-|-|:-|\n| a | - | 5 | |\n| b | 5 | - | 7 |\n| c | | 7 | - |\n",
             "\"a\" \"b\" \"c\"\n\"a\" 0 5 Inf\n\"b\" 5 0 7\n\"c\" Inf 7 0\n"},
            "a-b:5 b-c:7", by_weight);
  check_all({"0\n5 0\n0 7 0\n", "3\n0\n5 0\n0 7 0\n"}, "1-0:5 2-1:7", by_weight);
  check_all({"3\n0 5 0\n5 0 7\n0 7 0\n", ",0,1,2\n0,0,5,0\n1,5,0,7\n2,0,7,0\n"}, "0-1:5 1-2:7",
            by_weight);
  CHECK(graph_in("source,b,c\na,1,0\nb,0,1\n").links() == "a-b b-c");
  CHECK(graph_in(read_file(source_path("tests/fuzz/seeds/graph_table/ring.npy"))).links() ==
        "0-1 0-3 1-2 2-3");
  const Read mixing = graph_in("0.75 0.25 0\n0.25 0.25 0.5\n0 0.5 0.5\n");
  CHECK(mixing.graph.weights == std::vector<double>{0.25, 0.5});
  CHECK(mixing.notes == "");
  CHECK(graph_in("3/4 1/4 0;\n1/4 1/4 1/2;\n0 1/2 1/2;\n").graph.weights == mixing.graph.weights);
  CHECK(mixing.reading ==
        "net.txt: adjacency matrix; separator space; no names; diagonal not "
        "used; 3 nodes, 2 edges with weights");
}

TEST_CASE("the ends of links are found beside arrows, relations, indexes and counts") {
  check_all(
      {"a -> b\nb -> c\nc -> d\n", "a->b;\nb->c;\nc->d;\n", "b <- a\nc <- b\nd <- c\n",
       "a knows b\nb knows c\nc knows d\n", "a - b 3\nb - c 4\nc - d 5\n", "1 a b\n2 b c\n3 c d\n",
       "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n\"4\" \"c\" \"d\"\n",
       "4 3\na b\nb c\nc d\n", "4\n3\na b\nb c\nc d\n", "a: b\nb: c\nc: d\n",
       "a: [b]\nb: [a, c]\nc: [b, d]\nd: [c]\n", "a b\nb c\nc d\nd\n"},
      "a-b b-c c-d");
  CHECK(graph_in("New York -> Oslo\nOslo -> San Jose\n").links() == "New York-Oslo Oslo-San Jose");
  CHECK(graph_in("5 2\n0 1\n1 2\n", "\"skip\": 1").graph.nodes == 3);
  CHECK(graph_in("5\n0 1\n1 2\n").graph.nodes == 5);
  CHECK(graph_in("k,a,b,ms,note\n1,x,y,5,-\n", R"("columns": ["b", "a", "ms"], )" + by_weight)
            .reading == R"(net.txt: edge list; separator comma; header; links from column "b" to )"
                        R"(column "a"; values in column "ms"; columns "k" and "note" not used; 2 )"
                        "nodes, 1 edge with weights");
}

TEST_CASE("where two readings fit, the refusal names both, and its advice gives each") {
  check_advice(read_case("adjacency-list.adjlist"),
               {{"format", "\"edgelist\"", "0-1 1-2 2-3 3-4 4-0"},
                {"format", "\"adjlist\"", "0-1 0-2 1-2 1-3 2-3 2-4 3-4 3-0 4-0 4-1"}});
  check_advice("0 1 5\n2 0 7\n1 2 0\n", {{"format", "\"edgelist\"", "0-1 2-0 1-2"},
                                         {"format", "\"matrix\"", "0-1 0-2 1-2"}});
  check_advice("0 1 2\n1 2 3\n",
               {{"format", "\"edgelist\"", "0-1 1-2"}, {"format", "\"two_rows\"", "0-1 1-2 2-3"}});
  check_advice("A,1 B,2\nA,1 C,3\n", {{"separator", "\"space\"", "A,1-B,2 A,1-C,3"},
                                      {"separator", "\"comma\"", "A-1 B A-1 C"}});
  check_advice("1 0 7\n2 0 3\n3 2 7\n4 3 9\n", {{"columns", "[0, 1]", "1-0 2-0 3-2 4-3"},
                                                {"columns", "[1, 2]", "0-7 0-3 2-7 3-9"}});
  check_advice("3 2\n0 1\n1 2\n", {{"header", "false", "3-2 0-1 1-2"}, {"skip", "1", "0-1 1-2"}});
  check_advice("1\n0 1\n1 0 1\n",
               {{"diagonal", "false", "1-0 2-1 3-0 3-2"}, {"diagonal", "true", "2-0"}});
  check_advice("0,1,2\n1,2,0.5\n2,3,1.5\n",
               {{"header", "true", "1-2 2-3"}, {"header", "false", "0-1 1-2 2-3"}});
}

TEST_CASE("what cannot be explained, or is in a format that we do not read, is refused by name") {
  for (const auto& [text, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"1 0 0 1\n1 1 0 0\n0 1 1 0\n0 0 1 1\n1 0 1 0\n0 1 0 1\n", "looks like a matrix"},
           {"5 2 3 4 9 8\n7 5 3 3 1 2\n4 7 5 2 2 2\n", "4 of its 6 columns"},
           {"[[0 1]\n [1 2]]\n", "brackets"},
           {"a -> b -> c\nc -> d -> e\n", "chain"},
           {"New York Oslo\nOslo Bern\nBern Rome\n", "quotes"},
           {"(0, 1), (1, 2), (2, 3)\n", "ambiguous"},
           {"A,x A,y\nA,x A,z\nA,x A,w\n", "\"separator\""},
           {"0\thub\ta\n1\thub\tb\n2\thub\tc\n", "[1, 2]"},
           {"0 1 2\n1 2 3\n2 2 4\n3 4 5\n", "\"matrix\""},
           {"A = [0 1 1;\n1 0 0;\n1 0 0];\n", "brackets"},
           {"0,1,0,\n1,0,1,\n0,1,0,\n1,0,1,\n", "looks like a matrix"},
           {"0 10 20 30\n10 0 1 0\n20 1 0 1\n30 0 1 0\n", "\"header\""},
           {"a,b,start,end\n1,2,10,20\n2,3,20,30\n", "[2, 3]"},
           {"3 2\n0 10 20\n1 30 40\n2 50 60\n0 1 7\n1 2 9\n", "Inet"},
           {"Topology: ( 2 Nodes, 1 Edges )\n", "BRITE"},
           {"% a net\n*Vertices 2\n", "Pajek"},
           {"<gexf><graph/></gexf>", "GEXF"},
           {"MATLAB 5.0 MAT-file, Platform", ".mat"},
           {"c a graph\np edge 2 1\ne 1 2\n", "DIMACS"},
           {"4 4\n2 4\n1 3\n2 4\n1 3\n", "METIS"},
           {"1 One\n2 Two\n#\n1 2\n", "TGF"}}) {
    CAPTURE(std::string(text));
    check_refusal([file = text] { graph_in(file); }, {cause});
  }
}

TEST_CASE("DOT is read with its defaults, blocks and chains, and as we write it") {
  const Read read = graph_in(R"(/* a */ strict Graph "g" { rankdir = LR; node [shape=box]
      # a remark
      edge [weight=2]; a:n -- b -- { c; "d" + "e" } [color="x"]
      subgraph s { edge [weight=3] c -- de } a -- -1.5 // last
      b [label=<B>, pos="1,2!"]; c [label="C \"&amp;\""] })",
                             by_weight);
  CHECK(read.links() == "a-B:2 B-C \"&\":2 B-de:2 C \"&\"-de:3 a--1.5:2");
  CHECK(read.graph.positions[1]->y == 2);
  std::ostringstream written;
  write_dot(Topology(read.graph), written);
  const Read back = graph_in(written.str(), R"("latency": {"attribute": "latency", "unit": "ms"})");
  std::ostringstream again;
  write_dot(Topology(back.graph), again);
  CHECK(again.str() == written.str());

  check_refusal([] { graph_in("graph {\na -> b }"); }, {"line 2", "\"->\""});
  check_refusal([] { graph_in("graph {\na -- b"); }, {"line 2", "the end"});
  check_refusal([] { graph_in("graph " + std::string(100, '{')); }, {"limit of 64"});
}

TEST_CASE("directions are kept on request, and otherwise counted where the file marks them") {
  for (const std::string text :
       {"0 0.5 0\n6 0 7\n8 0 0\n",
        "digraph { 0 -> 1 [weight=0.5] 1 -> 0 [weight=6] 1 -> 2 [weight=7] 2 -> 0 [weight=8] }",
        "0 -> 1 0.5\n1 -> 0 6\n1 -> 2 7\n2 -> 0 8\n"}) {
    CAPTURE(text);
    const Read kept = graph_in(text, fmt::format("{}, {}", keeping_directions, by_weight));
    CHECK(kept.graph.directed);
    CHECK(kept.links() == "0-1:0.5 1-0:6 1-2:7 2-0:8");
    CHECK(kept.graph.weights == std::vector<double>{0.5, 6, 7, 8});
    const Read merged = graph_in(text);
    check_mentions(merged.notes, {"2 one-way links", keeping_directions});
    CHECK(std::isnan(merged.graph.weights.at(0)));
    CHECK(merged.graph.weights.at(2) == 8);
  }
  CHECK(graph_in("a b\nb c\n").notes == "");
  CHECK(graph_in("a b 1\nb c\nc d 2\n").graph.weights.empty());
  CHECK(graph_in("a -- b\nb -> c\n", keeping_directions).links() == "a-b b-c b-a");
}

TEST_CASE(
    "the public overlays have their latencies and bandwidths, and the rings their direction") {
  if (!public_data("overlays")) return;
  for (const auto& entry : std::filesystem::directory_iterator(*public_data("overlays"))) {
    const std::string name = entry.path().filename();
    CAPTURE(name);
    const bool ring = name.ends_with("ring.csv");
    const Read read =
        graph_in(read_file(entry.path()), R"("latency": {"attribute": "latency_ms", "unit": "ms"},
        "bandwidth": {"attribute": "bandwidth_bps", "unit": "bps"})" +
                                              (ring ? ", " + keeping_directions : ""));
    CHECK(read.graph.edges.size() == read.graph.nodes - (ring ? 0 : 1));
    CHECK(read.notes == "");
    if (name == "gaia_ring.csv") CHECK(read.links().starts_with("0-10:67.757634 1-0:34.267309"));
  }
}
