// The simulator as a library: two methods, tuned, on one graph, problem and network.
#include <iostream>

#include <consensim/consensim.hpp>

int main() {
  consensim::Simulation simulation;
  simulation.set("topology", R"({"type": "small_world", "nodes": 30})");
  simulation.set("problem", R"({"type": "least_squares",
                                "data": {"type": "synthetic", "dimension": 5, "samples": 10}})");
  simulation.set("network", R"({"latency": "5ms", "bandwidth": "1Mbps"})");
  simulation.set("stop.error", "1e-10");

  for (const char* method : {"admm", R"({"type": "coca", "penalty": 2})"}) {
    const consensim::RunSummary summary = simulation.run(method);
    std::cout << name_of(summary.status) << " after " << summary.last.traffic.messages
              << " messages and " << summary.last.time / 1'000'000 << " ms, with "
              << summary.parameters << '\n';
  }
}
