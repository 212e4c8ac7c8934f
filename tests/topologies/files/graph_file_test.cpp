#include <cmath>
#include <map>
#include <numbers>

#include <doctest/doctest.h>

#include <consensim/core/numbers/random.hpp>
#include <consensim/topologies/files/builder/geography.hpp>

#include "reading.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

const std::string by_delay = R"("latency": {"attribute": "delay", "unit": "ms"})";
const std::string by_distance = R"("latency": "distance")";

void refused(std::string_view text, std::initializer_list<std::string_view> parts,
             const std::string& keys = "") {
  CAPTURE(std::string(text.substr(0, 200)));
  check_refusal([&] { graph_in(text, keys); }, parts);
}

std::string repeated(std::string_view piece, int times) {
  std::string text;
  while (times-- > 0) text += piece;
  return text;
}

}  // namespace

TEST_CASE("one graph reads the same in every format, told from the content") {
  for (const char* text : {
           R"(<?xml version="1.0" encoding="UTF-16"?><g:graphml xmlns:g="x">
              <g:key id="d" for="edge" attr.name="Delay" attr.type="integer"><g:default>2</g:default></g:key>
              <g:graph><g:edge source="a" target="b"><g:data key="d"> 1.5 </g:data></g:edge>
              <g:node id="a"/><g:node id="b"><g:graph><g:node id="c"/></g:graph></g:node>
              <g:edge source="b" target="c"/></g:graph></g:graphml>)",
           R"(Creator "x [y]" # a remark
              Graph
              [ edge [ source 7 target 3 delay "1500 us" ] node [ id 7 label "a" graphics [ id 9 ] ]
                node [id 3 label "&#98;"] node [ ID 5 Label "c" ] edge [ source 3 target 5 delay 2 ] ])",
           R"({"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "edges": [
               {"source": "a", "target": "b", "delay": 1.5}, {"source": "b", "target": "c", "delay": 2}]})",
           R"({"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [
               {"source": 0, "target": 1, "delay": 1.5}, {"source": 1, "target": 2, "delay": "2ms"}]})",
           "a b {'delay':1.5}\nb c {'via': ['x, y', 'z'], 'delay': np.float64(2.0)}",
           "a,b,{\"delay\": 1.5, \"x\": 1}\nb,c,\"{'x': 1, 'delay': 2}\"\n",
           "My network\n\nFrom;To;Delay\n\"a\";b;1,5\nb;c;2\n",
           "Id,Delay,Source,Target\n0,1.5,a,b\n1,2,b,c\n",
           ",here,there,delay\n0,a,b,1.5\n1,b,c,2\n",
           "% links\n# from\tto\tdelay\na\tb\t1.5\nb c 2\nb\tb\t0\n",
       }) {
    CAPTURE(std::string(text));
    CHECK(graph_in(text, by_delay).links() == "a-b:1.5 b-c:2");
  }
}

TEST_CASE("an edge list's nodes are numbered as first mentioned, and its header is no link") {
  for (const char* text :
       {"70 3\n3 900\n", "70\t3\r\n3 900 # last\r\n", "70, 3\n3, 900 # last\n",
        "a,b\n70,3\n3,900\n", "My graph file\n70 3\n3 900\n", "70 3 {}\n3 900 {}",
        "7.0e+01 3.0\n3 900.0\n", "70 3\n3 900 0.5\n900 3 0.5\n"}) {
    CAPTURE(std::string(text));
    const Read read = graph_in(text);
    CHECK(read.graph.names == std::vector<std::string>{"70", "3", "900"});
    CHECK(read.links() == "70-3 3-900");
  }
  CHECK(graph_in("city1,city2\nNew York,Oslo\nOslo,Bern\n").links() == "New York-Oslo Oslo-Bern");
  CHECK(graph_in("node1 node2\nnode3 node4\n").links() == "node1-node2 node3-node4");
  CHECK(graph_in("source target\ntarget x\n").links() == "source-target target-x");
  CHECK(graph_in("one two\na b\n", R"("header": true)").links() == "a-b");
  CHECK(graph_in("hub 1\n1 2\n2 01\n").links() == "hub-1 1-2 2-01");
  check_mentions(graph_in("Oslo Bern\nBern oslo\n").notes,
                 {"\"Oslo\" and \"oslo\"", "letter case"});
}

TEST_CASE("text that is no edge list is not read as one") {
  refused("1 2\n3\n4 5\n", {"line 2", "two nodes"});
  refused("1 2\n2 NA\n4 5\n5 6\n", {"line 2", "missing"});
  refused("1 2\n2 3 4 5\n3 4\n", {"line 2", "4 cells"});
  refused("Oslo Bern\nNew York Oslo\nBern Rome\n", {"line 2", "quotes"});
  refused("1 21.5 23\n2 24.5 20\n", {"line 1", "geometric"});
  refused("1 1\n", {"no links"});
  refused(" \n", {"empty"});
}

TEST_CASE("parallel links merge into their lowest latency and highest bandwidth") {
  const std::string keys = by_delay + R"(, "bandwidth": {"attribute": "speed", "unit": "Mbps"})";
  const std::string links = R"(node [ id 0 ] node [ id 1 ] node [ id 2 ]
      edge [ source 0 target 1 delay 5 speed 10 ] edge [ source 1 target 0 delay 3 speed 1 ]
      edge [ source 0 target 1 delay 4 ] edge [ source 2 target 2 ] edge [ source 1 target 2 ] ])";
  const Read read = graph_in("graph [ " + links, keys);
  CHECK(read.links() == "0-1:3 1-2");
  CHECK(read.graph.timings[0].bandwidth == 10e6);
  CHECK(read.untimed == 1);
  check_mentions(read.notes, {"merged 2 parallel or reverse links (keeping the lowest latency and "
                              "highest bandwidth) and dropped 1 self-loop",
                              "1 of 2 links have no \"delay\"", "1 of 2 links have no \"speed\""});
  CHECK(graph_in("graph [ directed 1 " + links, keys).links() == "0-1:4/3 1-2");
}

TEST_CASE("a random multigraph keeps each pair once, with each direction's lowest latency") {
  Random random{Stream(3)};
  std::map<std::pair<std::string, std::string>, Time> lowest;
  std::string text;
  for (int i = 0; i < 3000; ++i) {
    const std::string from = "n" + std::to_string(random.below(50));
    const std::string to = "n" + std::to_string(random.below(50));
    const auto latency = static_cast<Time>(random.below(1000));
    text.append(from).append(" ").append(to).append(" ").append(std::to_string(latency)) += "\n";
    Time& best = lowest.try_emplace({from, to}, latency).first->second;
    best = std::min(best, latency);
    if (from == to) lowest.erase({from, to});
  }
  for (const auto& [ends, latency] : std::map(lowest))
    lowest.try_emplace({ends.second, ends.first}, latency);
  const Topology graph(graph_in(text, R"("latency": {"attribute": 2, "unit": "ns"})").graph);
  CHECK(graph.links() == lowest.size());
  for (NodeId from = 0; from < graph.nodes(); ++from) {
    for (const NodeId to : graph.neighbours(from)) {
      CHECK(graph.own_latency(*graph.find_link(from, to)) ==
            lowest.at({graph.name(from), graph.name(to)}));
    }
  }
}

TEST_CASE("an attribute needs a name that the file has, a unit and a sound value") {
  CHECK(graph_in("a b 400\n", R"("latency": {"attribute": "weight", "unit": "km"})").links() ==
        "a-b:2");
  refused("a b {'dealy': 1, 'cost': 2}\n", {"topology.latency.attribute", "dealy", "cost"},
          by_delay);
  refused("a b 1\n", {"topology.latency.attribute", "weight"}, by_delay);
  refused("a b\n", {"no attributes"}, by_delay);
  refused("graph [ node [ id 0 lon 1 lat 2 ] node [ id 1 ] edge [ source 0 target 1 ] ]",
          {by_distance}, by_delay);
  refused("a b 1\n", {"line 1", "topology.latency.unit"}, R"("latency": {"attribute": "weight"})");
  refused("a b 1\nb c -1\n", {"line 2", "negative"}, by_weight);
  refused("a;b;1,000\n", {"line 1", "ambiguous"}, by_weight);
  refused("a b 0\n", {"above 0"}, R"("bandwidth": {"attribute": 2, "unit": "bps"})");
  refused("a b 1\n", {"bandwidth.unit", "ambiguous"},
          R"("bandwidth": {"attribute": 2, "unit": "MB"})");
}

TEST_CASE("labels keep brackets, lose entities, and gain the id where they repeat") {
  const Read read = graph_in(R"(graph [ node [ id 1 label "None" ] node [ id 2 label "None" ]
      node [ id 3 label "K&ouml;ln [A&amp;B] &#x20ac; AT&T &yuml;" ] edge [ source 1 target 2 ] ])");
  CHECK(read.graph.names ==
        std::vector<std::string>{"None (1)", "None (2)", "K\u00f6ln [A&B] \u20ac AT&T \u00ff"});
}

TEST_CASE("great-circle distances agree with the angle between vectors") {
  constexpr long double radian = std::numbers::pi_v<long double> / 180;
  Random random{Stream(4)};
  const auto anywhere = [&] {
    return Position{540 * random.uniform() - 180, 180 * random.uniform() - 90};
  };
  for (int i = 0; i < 3000; ++i) {
    const Position a = anywhere();
    Position b = anywhere();
    if (i % 3 == 1) b = {a.x + 1e-6 * random.uniform(), a.y};
    if (i % 3 == 2) b = {a.x + (a.x > 0 ? -180 : 180), -a.y * (1 - 1e-9)};
    const long double east = (static_cast<long double>(b.x) - a.x) * radian;
    const long double x = std::cos(b.y * radian) * std::cos(east);
    const long double y = std::cos(b.y * radian) * std::sin(east);
    const long double z = std::sin(b.y * radian);
    const long double angle =
        std::atan2(std::hypot(y, z * std::cos(a.y * radian) - x * std::sin(a.y * radian)),
                   x * std::cos(a.y * radian) + z * std::sin(a.y * radian));
    CHECK(std::abs(kilometres_between(a, b) - 6371 * angle) < 2e-11);
  }
  CHECK(kilometres_between({12.5, 41.9}, {12.5, 41.9}) == 0);
}

TEST_CASE("latency from distance needs coordinates at both ends") {
  const Read read =
      graph_in(R"(graph [ node [ id 0 Longitude 0 Latitude 0 ] node [ id 1 lon 10 lat 90 ]
      node [ id 2 x 1 y 1 ] edge [ source 0 target 1 ] edge [ source 1 target 2 ] ])",
               by_distance);
  CHECK(read.links() == "0-1:50.037717 1-2");  // 6371 km * pi / 2 at 200 km a millisecond
  CHECK(read.untimed == 1);
  CHECK(read.graph.positions[1]->x == 10);
  check_mentions(read.notes, {"1 of 2 links have no distance", "network's latency"});

  const auto with_end_at = [](const std::string& pos) {
    return R"({"nodes": [{"id": 0, "pos": [0, 0]}, {"id": 1, "pos": )" + pos +
           R"(}], "links": [{"source": 0, "target": 1}]})";
  };
  CHECK(graph_in(with_end_at("[-90, 0]"), by_distance).links() == "0-1:50.037717");
  refused(with_end_at("[5, 120]"), {"node \"1\"", "degrees"}, by_distance);
  refused(with_end_at(R"(["5 E", 1])"), {"node 1", "\"5 E\""}, by_distance);
  CHECK(graph_in(R"(graph [ node [ id 0 graphics [ x 1 y 2 ] ] node [ id 1 graphics [ x 3 y 4 ] ]
                    edge [ source 0 target 1 ] ])",
                 by_distance)
            .untimed == 1);
}

TEST_CASE("broken GraphML, GML and JSON are refused at their place") {
  refused("<graphml>\n<graph>\n</graphml>", {"line 3", "not valid XML"});
  refused("<?xml version='1.0'?><svg/>", {"not GraphML", "svg"});
  refused("<graphml><graph/><graph/></graphml>", {"2 graphs"});
  refused("<graphml><graph><node id='a'/>\n<edge source='a' target='b'/></graph></graphml>",
          {"line 2", "\"b\"", "no node"});
  refused("<graphml><graph><node id='a'/>\n<node id='a'/></graph></graphml>",
          {"line 2", "two nodes"});
  refused("<graphml><graph><hyperedge/></graph></graphml>", {"hyperedge"});
  refused("graph [\nnode [ id 0 ]\n", {"line 3", "before every [ is closed"});
  refused("graph [\nnode [ id 0 label \"a ] ]", {"line 2", "never closed"});
  refused("graph [ node [ id 0 ]\nedge [ source 0 ] ]", {"line 2", "\"target\""});
  refused("graph [ " + repeated("a [ ", 100), {"limit of 64"});
  refused(R"({"nodes": [], "adjacency": []})", {"\"links\" or \"edges\""});
  refused(R"({"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 0}]})",
          {"link 0", "\"0\"", "no node"});
  refused("graph [ ]", {"topology.header"}, R"("header": true)");
}

TEST_CASE("Matrix Market is read by its banner and checked against its size line") {
  const std::string pattern = "%%MatrixMarket matrix coordinate pattern symmetric\n% remark\n";
  const std::string real = "%%MatrixMarket matrix coordinate real general\n";
  const Read sized = graph_in(pattern + "4 4 2\n2 1\n3 2\n");
  CHECK(sized.links() == "2-1 3-2");
  CHECK(sized.graph.nodes == 4);
  const Read unsized = graph_in(pattern + "2 1\n3 2\n");
  CHECK(unsized.links() == "2-1 3-2");
  check_mentions(unsized.notes, {"size line is missing"});
  CHECK(graph_in(real + "2 2 3\n1 2 5\n2 1 7\n1 1 9\n", by_weight).links() == "1-2:5/7");
  CHECK(graph_in("%%MatrixMarket matrix array real symmetric\n3 3\n0\n4\n0\n0\n6\n0\n", by_weight)
            .links() == "2-1:4 3-2:6");

  refused(real + "2 1 1\n3 2 1\n", {"line 2", "size line"});
  refused(real + "2 1 0.5\n3 2 1\n", {"line 2", "size line is missing"});
  refused(pattern + "3 3 5\n2 1\n", {"line 3", "cut short"});
  refused(pattern + "3 3 1\n4 1\n", {"line 4", "index 4"});
  refused(pattern + "3 3 1\n0 1\n", {"line 4", "index 0"});
  refused(pattern + "9000000000 9000000000 1\n2 1\n", {"limit of 50000000"});
  refused("%%MatrixMarket matrix coordinate complex general\n", {"complex"});
  refused("2 1\n", {"%%MatrixMarket", "edgelist"}, R"("format": "mtx")");
}
