#include <doctest/doctest.h>

#include "program.hpp"
#include "support/advice.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

TEST_CASE_FIXTURE(Shell, "check, graph and run say how each file was understood, as no warning") {
  scratch.write("net.txt", read_case("adjacency-matrix.txt"));
  scratch.write("rows.csv", "a;y\n1;2\n3;5\n4;4\n0;1\n");
  scratch.write("delays.txt", "2\n3\n");
  scratch.write("files.json", R"({
    "topology": {"type": "file", "path": "net.txt"},
    "problem": {"type": "least_squares", "data": {"type": "file", "path": "rows.csv"}},
    "network": {"delay": {"type": "empirical", "path": "delays.txt", "unit": "ms"}},
    "algorithms": [{"type": "admm", "penalty": 2}]
  })");
  const std::string graph = "net.txt: adjacency matrix; separator space; no names";
  check_mentions(succeed({"graph", "net.txt"}).out, {graph, "4 nodes, 4 edges"});
  for (const Words& words : {Words{"check", "files.json"}, {"run", "files.json", "--no-report"}}) {
    const Ended ended = succeed(words);
    check_mentions(ended.out, {graph, "rows.csv: table; separator semicolon; header",
                               "4 rows, 1 feature", "delays.txt: table", "2 values"});
    CHECK(ended.err.find("separator") == std::string::npos);
  }
}

TEST_CASE_FIXTURE(Shell, "nodes.csv names the client of each node") {
  scratch.write("net.txt", "2 1\n");
  scratch.write("rows.csv", read_case("clients.csv"));
  const auto run = [&](const std::string& keys) {
    scratch.write("clients.json", R"({
      "topology": {"type": "file", "path": "net.txt"}, "record": {"nodes": true},
      "algorithms": [{"type": "admm", "penalty": 2}],
      "problem": {"type": "least_squares", "data": {"type": "file", "path": "rows.csv",
                  "split": {"type": "column", "column": "client_id")" +
                                      keys + "}}}}");
    return succeed({"run", "clients.json", "--out", "out", "--no-report"}).err;
  };
  const std::string warning = run("");
  check_mentions(read_file(at("out/nodes.csv")), {",split_value\n0,0,2,", ",1\n0,1,1,"});
  CHECK(run(", " + advice_in(warning, "values")).find("split") == std::string::npos);
  check_mentions(read_file(at("out/nodes.csv")), {",2\n0,1,1,"});
}

// AddressSanitizer reserves terabytes of addresses.
#if !defined(CONSENSIM_SANITIZED)
TEST_CASE_FIXTURE(Shell, "the memory guard counts ulimit -v") {
  scratch.write("large.json", R"({
    "topology": {"type": "ring", "nodes": 1000000}, "algorithms": [{"type": "admm", "penalty": 2}],
    "problem": {"type": "average", "data": {"type": "synthetic", "dimension": 100}}
  })");
  const Ended ended =
      consensim({"run", "large.json"}, {"sh", "-c", "ulimit -v 500000 && exec \"$@\"", "sh"});
  CHECK(ended.status == 2);
  check_mentions(ended.err, {"of memory", "0.5 GB"});
}
#endif

}  // namespace
}  // namespace consensim::testing
