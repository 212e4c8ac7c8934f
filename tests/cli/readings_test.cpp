#include <doctest/doctest.h>

#include "program.hpp"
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

}  // namespace
}  // namespace consensim::testing
