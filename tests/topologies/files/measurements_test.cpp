// Tables of measurements, and graphs as MATLAB, NumPy and Graphviz have them.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "support/advice.hpp"
#include "support/refusal.hpp"
#include "topologies/files/reading.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

// Three links of a triangle under a header, with these cells before, between and after their ends.
std::string triangle_under(const std::string& header, const std::string& before,
                           const std::string& between, const std::string& after) {
  std::string text = header + "\n";
  for (const std::string ends : {"ab", "bc", "ca"}) {
    text += fmt::format("{}{},{}{}{}\n", before, ends[0], between, ends[1], after);
  }
  return text;
}

}  // namespace

TEST_CASE("the columns that the names pair are the ends of the links") {
  for (const std::string& text :
       {read_case("time-first.csv"), triangle_under("probe,SrcAddr,DstAddr", "p,", "", ""),
        triangle_under("t,srcip,tier,dstip,rtt", "1,", "gold,", ",5"),
        triangle_under("run,host_from,to_site,rtt", "1,", "", ",5"),
        triangle_under("start,end,sender,receiver", "1,2,", "", ""),
        triangle_under("run,kind,host1,host2,rtt", "1,x,", "", ",5"),
        triangle_under("rtt,site_a,site_b", "5,", "", ""),
        triangle_under("src_region,src_tier,dst_region", "", "gold,", ""),
        triangle_under("one,other,tx_bytes,rx_bytes", "", "", ",10,20"),
        triangle_under("one,other,from_date,to_date", "", "", ",10,20")}) {
    CAPTURE(text);
    CHECK(graph_in(text).links() == "a-b b-c c-a");
  }
  const Read ports = graph_in("src_ip,dst_ip,src_port,dst_port\na,b,1,2\nb,c,2,1\nc,a,1,2\n");
  CHECK(ports.links() == "a-b b-c c-a");
  check_mentions(ports.notes, {"src_port", "\"columns\""});
}

TEST_CASE("names that leave two pairs, or none, are refused") {
  const std::string clouds = read_case("source-fields.csv");
  check_refusal([&] { graph_in(clouds); }, {"src_region", "dst_tier", "\"columns\" to [0, 3]"});
  const Blueprint complete = graph_in(clouds, R"("columns": [0, 3])").graph;
  CHECK(complete.nodes == 4);
  CHECK(complete.edges.size() == 6);
  for (const std::string& text :
       {triangle_under("timestamp,probe,anchor,rtt", "1,", "", ",5"),
        triangle_under("src_region,src_tier,src_size,peer,rtt", "", "gold,big,", ",5")}) {
    CAPTURE(text);
    check_refusal([&] { graph_in(text); }, {"\"columns\""});
  }
}

TEST_CASE("a value that may mean no link gets a warning, whose advice leaves it out") {
  for (const auto& [name, line] :
       {std::pair{"zero-weights.txt", "1-2 2-3 3-4"}, {"minus-one.txt", "0-1 1-2 2-3"}}) {
    const std::string text = read_case(name);
    const Read advised = graph_in(text, advice_in(graph_in(text).notes, "no_link"));
    CHECK(advised.links() == line);
    CHECK(advised.notes.empty());
    CHECK(graph_in(text, R"("no_link": [])").notes.empty());
  }
  CHECK(matrix_in(read_case("infinite-latency.txt")).links() == "0-1:2 1-2:3");
  CHECK(matrix_in("0 2 -1\n2 0 3\n-1 3 0\n", R"("unit": "ms", "no_link": -1)").links() ==
        "0-1:2 1-2:3");
  CHECK(graph_in("from,to,ms\na,b,2\na,c,-1\nb,c,3\n",
                 R"("no_link": -1, "latency": {"attribute": "ms", "unit": "ms"})")
            .links() == "a-b:2 b-c:3");
}

TEST_CASE("round trips are halved on request") {
  const std::string text = read_case("round-trips.csv");
  const std::string latency = R"("latency": {"attribute": "rtt", "unit": "ms"}, )";
  const Read whole = graph_in(text, latency + R"("directed": false)");
  CHECK(whole.links() == "a-b:10 b-c:20 c-a:30");
  const Read halved = graph_in(text, latency + advice_in(whole.notes, "round_trip"));
  CHECK(halved.links() == "a-b:5 b-c:10 c-a:15");
  CHECK(halved.notes.empty());
}

TEST_CASE("strict graphs and reopened subgraphs are as in Graphviz") {
  const std::string timed = R"("latency": {"attribute": "latency", "unit": "ms"})";
  CHECK(graph_in(read_case("strict.dot"), timed).links() == "a-b:9 b-c:2");
  CHECK(graph_in("strict graph{a--b[latency=1]; edge[latency=5]; b--a; b--c}", timed).links() ==
        "a-b:1 b-c:5");
  CHECK(graph_in(read_case("reopened.dot")).links() == "a-b b-c c-a c-d");
  CHECK(graph_in("graph{subgraph s{edge[latency=4]} subgraph s{a--b}}", timed).links() == "a-b:4");
}

TEST_CASE("matrices come from MATLAB, NumPy and SciPy") {
  CHECK(graph_in(read_case("matlab-header.csv")).links() == "A1-A2 A2-A3 A3-A4");
  const auto saved = [](const std::string& name) {
    return read_file(source_path("tests/fuzz/seeds/variables/" + name));
  };
  for (const std::string name : {"line.mat", "hdf5.mat", "line.npz", "csr.npz", "csc.npz",
                                 "coo.npz", "dia.npz", "structure.mat"}) {
    CAPTURE(name);
    const Read line = graph_in(saved(name), by_weight);
    CHECK(line.links() == "0-1:2 1-2:3 2-3:4");
  }
  CHECK(graph_in(saved("structure.mat"), R"("variable": "Problem.A")").graph.nodes == 4);
  CHECK(graph_in(saved("logical.mat")).links() == "0-1 1-2 2-3");
  CHECK(matrix_in(saved("line.mat"), R"("unit": "ms", "no_link": 0)").links() ==
        "0-1:2 1-2:3 2-3:4");
  check_refusal([&] { matrix_in(saved("csr.npz")); }, {"sparse"});
  check_refusal([&] { graph_in(saved("hdf5.mat").substr(0, 2000)); }, {"damaged or cut short"});
  check_refusal([] { graph_in(R"({"start": {}, "intervals": [], "end": {}})"); }, {"iperf"});
}
