#include <cmath>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/columns.hpp>

#include "workbench.hpp"

namespace consensim::testing {
namespace {

namespace fs = std::filesystem;
using doctest::Approx;

double sum_of(const Texts& cells) {
  double sum = 0;
  for (const std::string& cell : cells) sum += std::stod(cell);
  return sum;
}

CsvRow without(CsvRow row, const Texts& columns) {
  for (const std::string& column : columns) row.erase(column);
  return row;
}

TEST_CASE_FIXTURE(Workbench, "runs.csv follows the scenario, with counts known in closed form") {
  run({"trials=2", R"(stop={"error": 0, "iterations": 10})", "network={}", "record.points=3",
       R"(sweep.network.latency=["1ms", "2s"])"});
  CHECK(header_of(out / "runs.csv") ==
        "run,algorithm,type,network.latency,trial,nodes,edges,status,iterations,broadcasts,"
        "messages,beacons,bits,time_s,error,parameters,error_bound,delivered,lost,in_flight,"
        "reason,notes,gradient_rows,solves,flops,tuned_for,tuning,first_met,hold,classes,error_at_"
        "nodes,at_nodes");
  const auto runs = rows();
  CHECK(column_of(runs, "trial") == Texts{"0", "1", "0", "1", "0", "1", "0", "1"});
  CHECK(runs[2].at("algorithm") == "walk_admm");
  CHECK(runs[0].at("time_s") == "0.010000000");
  CHECK(runs[4].at("time_s") == "20.000000000");
  CHECK(runs[4].at("messages") == "120");
  CHECK(runs[4].at("bits") == std::to_string(120 * 2 * 64));
  CHECK(runs[4].at("parameters") == R"({"penalty":1})");

  const auto trace = rows("traces.csv");
  const auto last =
      std::ranges::find(trace, "1", [](const CsvRow& row) { return row.at("run"); }) - 1;
  CHECK(last - trace.begin() < 3);
  CHECK(last->at("error") == runs[0].at("error"));

  const CsvRow summary = rows("summary.csv").front();
  CHECK(summary.at("converged") == "0");
  CHECK(summary.at("messages_mean") == "120");  // with no target, what the runs spent
  CHECK(summary.at("statuses") == "iteration_limit 2");
}

TEST_CASE_FIXTURE(Workbench, "summary.csv has intervals, and ratios paired by trial") {
  run({"trials=3"});
  const Texts messages = column_of(rows(), "messages");
  const CsvRow walk = rows("summary.csv")[1];
  const double mean = sum_of({messages.begin() + 3, messages.end()}) / 3;
  double product = 1;
  double squares = 0;
  for (int trial = 0; trial < 3; ++trial) {
    product *= std::stod(messages[3 + trial]) / std::stod(messages[trial]);
    squares += std::pow(std::stod(messages[3 + trial]) - mean, 2);
  }
  CHECK(walk.at("pairs") == "3");
  CHECK(std::stod(walk.at("messages_mean")) == Approx(mean));
  CHECK(std::stod(walk.at("messages_high")) == Approx(mean + 4.302653 * std::sqrt(squares / 6)));
  CHECK(std::stod(walk.at("messages_ratio")) == Approx(std::cbrt(product)));
}

TEST_CASE("only runs that converged are averaged or paired") {
  const auto sample_of = [](const std::vector<std::pair<Status, int>>& runs) {
    Trials sample;
    for (const auto& [status, iterations] : runs) {
      sample.add({.result = {.status = status, .last = {.iterations = iterations}}});
    }
    return sample;
  };
  using enum Status;
  const Trials first = sample_of({{converged, 10}, {diverged, 1}, {converged, 10}, {converged, 1}});
  const Trials own = sample_of({{converged, 20}, {converged, 40}, {failed, 0}, {stalled, 3}});
  const SummaryRow row = summary_row({}, own, first);
  CHECK(row.costs[0]->mean.value == 30);
  CHECK(row.pairs == 1);
  CHECK(row.ratios[0]->value == 2);
  CHECK(own.spent(0) == 20);
  CHECK(row.costs[0]->middle_half == std::pair(20.0, 40.0));
  CHECK(own.statuses_text() == "converged 2; stalled 1; failed 1");
}

TEST_CASE_FIXTURE(Workbench, "a run in a sweep equals that run alone") {
  const Texts delays{R"({"type": "exponential", "mean": "3ms"})", R"("2ms")",
                     R"({"type": "pareto", "min": "1ms", "shape": 1.5})"};
  Texts common{R"(algorithms=["admm", "walk_admm"])", "trials=2", "stop.error=1e-4"};
  SUBCASE("barrier") {}
  SUBCASE("local") { common.emplace_back("network.sync=local"); }
  SUBCASE("tuned for time") { common.emplace_back("tune.objective=time"); }
  SUBCASE("with a time limit") { common.emplace_back("stop.time=100ms"); }

  common.push_back("sweep.network.delay=[" + delays[0] + "," + delays[1] + "," + delays[2] + "]");
  run(common);
  const auto swept = rows();
  for (std::size_t point = 0; point < delays.size(); ++point) {
    fs::remove_all(out);
    common.back() = "network.delay=" + delays[point];
    run(common);
    const auto alone = rows();
    for (std::size_t i = 0; i < alone.size(); ++i) {
      CHECK(without(swept[4 * point + i], {"run", "network.delay"}) == without(alone[i], {"run"}));
    }
  }
}

TEST_CASE_FIXTURE(Workbench, "the parameters in runs.csv reproduce a tuned run") {
  run({R"(algorithms=["coca"])"});
  const CsvRow tuned = rows().front();
  CHECK(outcome.points[0].methods[0].lead().parameters.size() == 3);
  Value algorithm = parse_json(tuned.at("parameters"));
  algorithm.set("type", "coca");
  run({"algorithms=[" + to_json(algorithm) + "]"});
  const Texts on_tuning{"notes", "tuned_for", "tuning"};
  CHECK(without(rows().front(), on_tuning) == without(tuned, on_tuning));
}

TEST_CASE_FIXTURE(Workbench, "scenario.json gives the same results from another folder") {
  scratch.write("a.txt", "0 1\n1 2\n");
  scratch.write("b.txt", "0 1\n1 2\n2 0\n");
  Texts sweep;
  SUBCASE("tuned, over a range") {
    sweep = {R"(algorithms=["admm"])", R"(sweep.topology.nodes={"from": 3, "to": 5, "count": 2})"};
  }
  SUBCASE("over files") {
    sweep = {"topology.type=file", R"(sweep.topology.path=["a.txt", "b.txt"])"};
  }
  SUBCASE("over whole objects") {
    sweep = {R"(sweep.topology=[{"type": "file", "path": "a.txt"},
                                {"type": "line", "nodes": 3, "label": "=line"}])",
             R"(sweep.network.bandwidth=[{"label": "any", "value": null}, "1Mbps"])"};
  }
  SUBCASE("over types") {
    sweep = {"topology.path=b.txt", R"(sweep.topology.type=["small_world", "file", "scale_free"])",
             "topology.degree=2", R"(sweep.algorithms.admm.type=["admm", "relaxed_admm"])"};
  }
  run(sweep);
  const fs::path first = out;
  file = first / "scenario.json";
  out = scratch.path() / "again";
  run();
  check_same_results(first, out);
  out = first;
  CHECK(run().done == 0);
}

TEST_CASE_FIXTURE(Workbench, "users' text stays text, and numbers stay numbers") {
  scratch.write("net.txt", "=sum -b\n-b @c\n");
  run({R"(topology={"type": "file", "path": "net.txt"})", "algorithms.admm.label=+a,\"b\"",
       "record.estimates=true", "sweep.problem.box[0]=[-5]", "problem.box=[0, 9]",
       "sweep.problem.data.dimension=[1, 2]"});
  CHECK(rows().front().at("algorithm") == "'+a,\"b\"");
  CHECK(rows().front().at("problem.box[0]") == "-5");
  CHECK(header_of(out / "estimates.csv") == "run,node,x0,x1,name");
  const auto estimates = rows("estimates.csv");
  CHECK(estimates.size() == 12);
  CHECK(estimates[0].at("name") == "'=sum");
  CHECK(estimates[0].at("x1").empty());
}

TEST_CASE_FIXTURE(Workbench, "per-node records add up to the run's counts") {
  run({R"(algorithms=[{"type": "coca", "penalty": 1,
                       "threshold": {"type": "geometric", "initial": 1, "ratio": 0.8}}])",
       "network.sync=local", "record.transmissions=true"});
  const CsvRow whole = rows().front();
  for (const char* count : {"broadcasts", "messages", "beacons", "bits"}) {
    CHECK(sum_of(column_of(rows("nodes.csv"), count)) == std::stod(whole.at(count)));
  }
  CHECK(std::to_string(rows("transmissions.csv").size()) == whole.at("broadcasts"));
  CHECK(whole.at("notes").empty());

  const Value showcase = parse_json(read_file(out / "showcase.json"));
  CHECK(showcase["graph"]["edges"].list().size() == 6);
  const Value& shown = showcase["runs"].list().front();
  CHECK(std::to_string(shown["sent"].list().size()) == whole.at("broadcasts"));
  CHECK(to_json(shown["messages"].list()[5]) == rows("nodes.csv")[5].at("messages"));

  run({"record.transmissions=7"});
  CHECK(rows("transmissions.csv").size() == 14);
  check_mentions(rows().front().at("notes"), {"first 7"});
}

TEST_CASE_FIXTURE(Workbench, "the showcase of a large graph has only its size") {
  run({"topology.nodes=1001", "stop.iterations=2"});
  CHECK(parse_json(read_file(out / "showcase.json")) == parse_json(R"({"nodes": 1001, "edges": 1001,
      "runs": [{"run": 0, "algorithm": "admm"}, {"run": 1, "algorithm": "walk_admm"}]})"));
}

TEST_CASE_FIXTURE(Workbench, "a timeline has no two spans at once on a track") {
  run({"record.events=100", "network.compute=1ms", "network.sync=local"});
  const Value trace = parse_json(read_file(out / "events/0.json"));
  std::map<double, double> free_from;
  int spans = 0;
  for (const Value& event : trace["traceEvents"].list()) {
    if (event["ph"] != Value("X")) continue;
    ++spans;
    double& free = free_from[event["tid"].number()];
    CHECK(event["ts"].number() >= free - 1e-6);
    free = event["ts"].number() + event["dur"].number();
    if (event["cat"] == Value("compute")) CHECK(event["dur"] == Value(1000));
  }
  CHECK(spans == 100);
  CHECK(free_from.size() >= 6 * 3);
  check_mentions(rows().front().at("notes"), {"record.events"});
}

TEST_CASE_FIXTURE(Workbench, "an error bound is given only where no message can be missed") {
  const std::string method = R"(algorithms=[{"type": "qc_admm", "penalty": 1, "resolution": 0.1}])";
  run({method, "stop.iterations=50", R"(network={"loss": 0.3, "retransmit": "1ms"})"});
  CHECK(!rows().at(0).at("error_bound").empty());
  run({method, "stop.iterations=50", R"(network={"loss": 0.3})"});
  CHECK(rows().at(0).at("error_bound").empty());
}

}  // namespace
}  // namespace consensim::testing
