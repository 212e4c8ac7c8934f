// The round times that Marfoq, Xu, Neglia and Vidal (NeurIPS 2020) publish for their overlays.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "algorithms/named.hpp"
#include "support/files.hpp"

namespace consensim::testing {
namespace {

// In milliseconds, over the second half of the run.
double round_time(const std::string& path, bool ring) {
  Value topology = R"({"type": "file", "latency": {"attribute": "latency_ms", "unit": "ms"},
                       "bandwidth": {"attribute": "bandwidth_bps", "unit": "bps"}})"_json;
  topology.set("path", path);
  topology.set("directed", ring);
  Trial trial(topology,
              R"({"type": "average", "data": {"type": "synthetic", "dimension": 1}})"_json);
  const std::int64_t half = ring ? 2 * trial.topology->nodes() : 1;
  Value network =
      R"({"medium": "shared", "upload": "100Mbps", "download": "100Mbps", "compute": "25.4ms", "header_bits": 44961653})"_json;
  network.set("sync", ring ? "local" : "barrier");
  const RunResult result =
      run(trial.lasting(2 * half),
          Value::Object{{"type", ring ? "local_sgd" : "fedavg"}, {"step_size", 0.1}}, network);
  return static_cast<double>(result.last.time - result.trace.at(half).time) / 1e6 /
         static_cast<double>(half);
}

TEST_CASE("the published round times of stars and rings are reproduced") {
  if (!public_data("overlays")) return;
  int checked = 0;
  for (const auto& [name, file] : public_files().object()) {
    const bool ring = name.ends_with("_ring.csv");
    if (!ring && !name.ends_with("_star.csv")) continue;
    const double published = file["expected"]["published_round_ms"].number();
    const double ours = round_time(public_data(name).value(), ring);
    const std::string figures = fmt::format("{}: {} against {}", name, ours, published);
    CHECK_MESSAGE(std::abs(ours - published) <= (ring ? 0.001 * published : 0.1), figures);
    ++checked;
  }
  CHECK(checked == 10);
}

}  // namespace
}  // namespace consensim::testing
