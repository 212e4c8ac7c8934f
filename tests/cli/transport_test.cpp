#include <doctest/doctest.h>

#include "program.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

TEST_CASE_FIXTURE(
    Shell, "large messages on long links get a line on TCP, and a size that stands in is named") {
  scratch.write("large.json", R"({
    "topology": {"type": "ring", "nodes": 4},
    "problem": {"type": "average", "data": {"type": "synthetic", "dimension": 100}},
    "network": {"latency": "80ms", "bandwidth": "1Gbps", "model_size": 5e6},
    "algorithms": [{"type": "choco", "step_size": 0.1, "gossip_step": 0.1,
                    "compressor": {"type": "top_k", "share": 1}}],
    "stop": {"iterations": 30}
  })");
  const auto doubts = [&](const std::string& setting) {
    return succeed({"check", "large.json", "--set", setting}).err.find("TCP") != std::string::npos;
  };
  CHECK(doubts("network.transport=ideal"));
  CHECK(!doubts("network.transport=tcp"));
  CHECK(!doubts("network.latency=1ms"));
  CHECK(!doubts("network.model_size=100"));
  CHECK(!doubts("algorithms.choco.compressor.share=0.01"));

  const Ended ended = succeed({"run", "large.json", "--out", "out"});
  check_mentions(ended.out, {"twice as long on TCP"});
  check_mentions(ended.out, {"stands in for a model of 5,000,000 parameters"});
  check_mentions(read_file(at("out/report.html")),
                 {"stands in for a model of 5,000,000 parameters"});
}

}  // namespace
}  // namespace consensim::testing
