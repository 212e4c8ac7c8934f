// Latency matrices and positions.
#include <doctest/doctest.h>

#include "reading.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

// "name@x,y" for each node.
std::string positions_in(std::string_view text, const std::string& keys = "") {
  const ScratchFolder folder;
  Notes notes;
  Value settings = parse_json("{" + keys + "}");
  settings.set("path", folder.write("nodes.txt", text));
  const Topology graph(read_positions(Settings(settings), notes));
  std::string all;
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    const Position place = *graph.position(node);
    all +=
        (node > 0 ? " " : "") + graph.name(node) + "@" + to_json(place.x) + "," + to_json(place.y);
  }
  return all;
}

}  // namespace

TEST_CASE("a latency matrix keeps each direction, however it is named") {
  for (const char* text : {
           ",a,b,c\na,9,1.5,2\nb,3,9,4\nc,5,6,9\n",
           "Latencies\n\nfrom;A;B;C;\na;-;1,5;2;\nb;3;-;4;\nc;5;6;-;\n",
           "a,b,c\n0,1.5,2\n3,0,4\n5,6,0\n",
           "a 0 1.5 2\nb 3 0 4\nc 5 6 0\n",
           "\tc\ta\tb\na\t2\t\t1.5\nb\t4\t3\t\nc\t\t5\t6\n",
           "c,a,b\na,2 ms,0,1.5 ms\nb,4ms,3ms,0\nc,0,5ms,6ms\n",
       }) {
    CAPTURE(std::string(text));
    CHECK(matrix_in(text).links() == "a-b:1.5/3 a-c:2/5 b-c:4/6");
  }
  for (const char* text :
       {"0 1.5 2\n3 0 4\n5 6 0\n", ",1.5,2\n3,,4\n5,6,\n", ",0,1,2\n0,0,1.5,2\n1,3,0,4\n2,5,6,0\n",
        "0,1,2\n0,1.5,2\n3,0,4\n5,6,0\n", "id,0,1,2\n0,0,1.5,2\n1,3,0,4\n2,5,6,0\n"}) {
    CAPTURE(std::string(text));
    CHECK(matrix_in(text).links() == "0-1:1.5/3 0-2:2/5 1-2:4/6");
  }
}

TEST_CASE("round trips are halved, and each node links to its nearest") {
  CHECK(matrix_in("0 2 8 9\n4 0 6 9\n8 6 0 9\n7 9 9 0\n",
                  R"("unit": "ms", "round_trip": true, "nearest": 1)")
            .links() == "0-1:1/2 0-3:4.5/3.5 1-2:3");
}

TEST_CASE("zeros and gaps in a latency matrix are noted") {
  const Read read = matrix_in(",a,b,c\na,0,0,\nb,1,0,NA\nc,,2,0\n");
  CHECK(read.links() == "a-b:0/1 b-c:2");
  check_mentions(read.notes,
                 {R"(1 off-diagonal zero, the first from "a" to "b")", "3 missing values"});
  CHECK(matrix_in(",a,b,c\na,0,,\nb,1,0,\nc,2,3,0\n").links() == "a-b:1 a-c:2 b-c:3");
}

TEST_CASE("a latency matrix that could be misread is refused") {
  check_refusal([] { matrix_in("0 1 2\n3 0 4\n"); }, {"2 rows", "3 columns", "square"});
  check_refusal([] { matrix_in("0 1 2\n3 0\n5 6 0\n"); }, {"line 2", "2 cells"});
  check_refusal([] { matrix_in("0 -1\n1 0\n"); }, {"line 1", "negative"});
  check_refusal([] { matrix_in("0 1\n1 0\n", ""); }, {"topology.unit"});
  check_refusal([] { matrix_in(",b,x\na,0,1\nb,1,0\n"); }, {"\"x\"", "order"});
  check_refusal([] { matrix_in(",a,a\na,0,1\na,1,0\n"); }, {"two nodes", "\"a\""});
}

TEST_CASE("positions come with or without ids and a header") {
  for (const char* text :
       {"7 1.5 2\n9 3 4\n", "id,x,y\n7 1.5 2\n9 3 4\n", "id x y\n7,1.5,2\n9,3,4\n",
        "Sensors\nmote;Y (m);X (m)\n7;2;1,5\n9;4;3\n", "7 1,5 2\n9 3 4\n",
        "lat,lon,name,height\n2,1.5,7,0\n4,3,9,0\n", "# id y x\n7 2 1.5\n9 4 3"}) {
    CAPTURE(std::string(text));
    CHECK(positions_in(text) == "7@1.5,2 9@3,4");
  }
  CHECK(positions_in("1.5,2\n3,4\n") == "0@1.5,2 1@3,4");
  CHECK(positions_in("x y z\n1.5 2 0\n3 4 0\n") == "0@1.5,2 1@3,4");
  check_refusal([] { positions_in("1.5 2 0\n3 4 0\n"); }, {"line 1", "header"});
  check_refusal([] { positions_in("1 2 3\n1 4 5\n"); }, {"line 2", "repeated"});
  check_refusal([] { positions_in("1 2 3 4\n"); }, {"4 columns"});
  check_refusal([] { positions_in("id,x\n1,2\n"); }, {"both x and y"});
  check_refusal([] { positions_in("x,y\n1,2\n3,\n"); }, {"line 3", "missing"});
}

TEST_CASE("pandas' numbered header above positions is not taken for a node") {
  const std::string text = read_case("pandas-positions.csv");
  check_refusal([&] { positions_in(text); }, {"line 1", "\"header\""});
  CHECK(positions_in(text, R"("header": true)") == "0@0.5,0.5 1@1.5,0.5 2@2.5,0.5");
  CHECK(positions_in(",0,1\n0,1.5,2\n1,3,4\n") == "0@1.5,2 1@3,4");
  CHECK(positions_in("1 2 3 4\n", R"("columns": [0, 3, 1])") == "1@4,2");
}

TEST_CASE("a latency table may be Markdown, a triangle, or name different places on its sides") {
  CHECK(matrix_in(read_case("markdown-table.md")).links() == "A-B:3");
  CHECK(matrix_in("0\n1 0\n2 3 0\n").links() == "0-1:1 0-2:2 1-2:3");
  const Read differing = matrix_in(read_case("names-differ.csv"));
  CHECK(differing.links() == "A-N:50 A-B:10 A-Q:90 N-B:60 N-Q:70 B-Q:80");
  check_mentions(differing.notes, {"column \"Q\" has no row", "one more node"});
  CHECK(matrix_in(",x,y,z\na,1,2,3\n").links() == "a-x:1 a-y:2 a-z:3");
  CHECK(matrix_in(",AMS,BER\nAmsterdam,1,9\nBerlin,9,0\n").links() == "Amsterdam-Berlin:9");

  const std::string corner = read_case("zero-corner.csv");
  check_mentions(matrix_in(corner).notes, {"could be the nodes' numbers", R"("header": true)"});
  CHECK(matrix_in(corner, R"("unit": "ms", "header": true)").links() == "1-2:30 1-3:80 2-3:90");
}

TEST_CASE("the entries of a triangle are not taken for names because they are text") {
  const std::string links = "0-1:1 0-2:2 0-3:4 1-2:3 1-3:5 2-3:6";
  const std::string keys = R"("diagonal": true)";
  CHECK(matrix_in("0 ms\n1 ms,0 ms\n2 ms,3 ms,0 ms\n4 ms,5 ms,6 ms,0 ms\n", keys).links() == links);
  CHECK(matrix_in("0ms 1ms 2ms 4ms\n0ms 3ms 5ms\n0ms 6ms\n0ms\n", keys).links() == links);
  CHECK(graph_in("FALSE\nTRUE FALSE\nFALSE TRUE FALSE\n", keys).links() == "1-0 2-1");
}
