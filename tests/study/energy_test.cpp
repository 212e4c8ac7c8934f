#include "workbench.hpp"

namespace consensim::testing {
namespace {

constexpr const char* on_tdma = R"(network={"medium": "tdma", "radio": "802.15.4"})";
constexpr const char* on_csma = R"(network={"medium": "csma", "radio": "802.15.4"})";

TEST_CASE_FIXTURE(Workbench, "energy is in the files only where it has a price") {
  run({"record.nodes=true"});
  CHECK(!rows()[0].contains("energy_j"));
  CHECK(!rows("nodes.csv")[0].contains("energy_j"));

  run({"record.nodes=true", on_tdma});
  double sum = 0;
  double most = 0;
  for (const CsvRow& node : rows("nodes.csv")) {
    if (node.at("run") != "1") continue;
    const double spent = std::stod(node.at("energy_j"));
    CHECK(spent == doctest::Approx(std::stod(node.at("transmit_j")) +
                                   std::stod(node.at("listen_j")) + std::stod(node.at("sleep_j"))));
    sum += spent;
    most = std::max(most, spent);
  }
  CHECK(sum > 0);
  CHECK(std::stod(rows()[1].at("energy_j")) == doctest::Approx(sum));
  CHECK(std::stod(rows()[1].at("node_energy_j")) == most);
}

TEST_CASE_FIXTURE(Workbench, "budgets and sweeps of energy take units") {
  // In a round each node sends 256 bits.
  run({R"(algorithms=[{"type": "admm", "penalty": 1}])", "stop.error=0", "stop.node_energy=2.6mJ",
       R"(sweep={"network.energy.send": {"from": "1uJ", "to": "0.004mJ", "count": 3, "scale": "log"}})"});
  CHECK(column_of(rows(), "network.energy.send") == Texts{"1uJ", "2uJ", "0.004mJ"});
  CHECK(column_of(rows(), "iterations") == Texts{"10", "5", "2"});
  check_refused({on_tdma, "stop.energy=5"}, {"stop.energy", "unit"});
  check_refused({on_tdma, "network.energy.listen=5mJ"}, {"network.energy.listen", "power"});
  check_refused({"stop.energy=5J"}, {"stop.energy", "network.energy"});
  check_refused({"tune.objective=node_energy"}, {"tune.objective", "network.energy"});
}

TEST_CASE_FIXTURE(Workbench, "what a radio cannot do is refused before any run") {
  check_refused({"network.medium=csma"}, {"network.radio"});
  check_refused({"network.radio=802.11a"}, {"network.radio", "csma", "tdma"});
  check_refused({on_csma, "network.sync=local"}, {"network.sync", "retransmit"});
  check_refused(
      {on_csma, R"(network.bandwidth={"type": "uniform", "min": "1kbps", "max": "2kbps"})"},
      {"network.bandwidth", "one rate"});
  check_refused(
      {on_tdma,
       R"(topology={"type": "edges", "nodes": 2, "edges": [[0, 1, {"bandwidth": "1Mbps"}]]})"},
      {"bandwidths of their own"});
  // A broadcast of 16 bytes takes 1.056 ms, and the walk's acknowledgement 0.544 ms more.
  check_refused({on_tdma, "network.radio.slot=1.599ms"}, {"network.radio.slot", "1.6 ms"});
  CHECK(check({on_tdma, "network.radio.slot=1.6ms"}).empty());
}

TEST_CASE_FIXTURE(Workbench, "loss for good is noted once, and a sweep's graphs keep their own") {
  const Notes notes = check({on_csma, R"(algorithms=["admm", "coca", "extra"])"});
  REQUIRE(notes.size() == 1);
  check_mentions(notes[0], {"miss the optimum", "network.retransmit"});
  CHECK(check({on_csma, R"(algorithms=["relaxed_admm"])"}).empty());

  const std::string graphs = R"(sweep={"topology": [
      {"type": "edges", "nodes": 2, "edges": [[0, 1, {"loss": 1}]]}, {"type": "line", "nodes": 2}]})";
  run({graphs, R"(algorithms=[{"type": "admm", "penalty": 1}])",
       R"(stop={"error": 0, "iterations": 5})"});
  CHECK(column_of(rows(), "lost") == Texts{"10", "0"});
  check_refused({graphs, "network.sync=local"}, {"network.sync", "deadlock"});
  check_refused({graphs, "network.retransmit=1ms"}, {"loss of 1", "min_delivery"});
}

}  // namespace
}  // namespace consensim::testing
