// Whole studies, as far as they decide who is named the winner.
#include <set>
#include <span>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/unfinished.hpp>

#include "workbench.hpp"

namespace consensim::testing {
namespace {

struct Contest : Workbench {
  const Verdict& verdict(std::string_view cost) const {
    return outcome.points.at(0).verdicts[cost_index(cost)];
  }
  std::string caveats() const { return read_file(out / "caveats.json"); }
  std::string warnings(const Texts& changes) const {
    const Notes notes = check(changes);
    return to_json(Value::List(notes.begin(), notes.end()));
  }
};

TEST_CASE_FIXTURE(Contest, "censoring loses in time only when it is tuned for messages") {
  Texts changes{R"(algorithms=["admm", "coca"])", "trials=6", "network={}", "network.latency=5ms"};
  run(changes);
  CHECK(verdict("time").ranking.front() == 0);
  CHECK(verdict("time").kind == Verdict::Kind::untuned);
  CHECK(verdict("messages").kind == Verdict::Kind::clear);
  check_mentions(caveats(), {"Tuned for messages only"});

  changes.emplace_back("tune.objective=each");
  run(changes);
  const std::vector<MethodTrials>& methods = outcome.points[0].methods;
  const std::size_t time = cost_index("time");
  CHECK(*methods[1].fair_on(time).spent(time) <= 1.05 * *methods[0].fair_on(time).spent(time));
  CHECK(verdict("messages").ranking.front() == 1);
  CHECK(verdict("messages").kind == Verdict::Kind::clear);
}

TEST_CASE_FIXTURE(Contest, "tuning for test_error is not drawn to steps that go nowhere") {
  const auto data = public_data("datasets/a9a");
  if (!data) return;
  Value problem = parse_json(
      R"({"type": "logistic", "l2": 1, "data": {"type": "file", "test": {"share": 0.2}}})");
  problem.find("data")->set("path", *data);
  run({"problem=" + to_json(problem), R"(algorithms=["dgd"])",
       R"(stop={"metric": "test_error", "error": 0, "iterations": 10})"});
  // The first gradient's direction alone classes every row as the commoner, and misses 24%.
  CHECK(std::stod(rows().at(0).at("error")) < 0.22);
}

TEST_CASE_FIXTURE(Contest, "each cost has its own runs, which no other run beats on that cost") {
  const Texts changes{R"(algorithms=[{"type": "admm", "penalty": 1}, "coca"])",
                      R"(network={"latency": "1ms"})", "tune.objective=each"};
  constexpr std::size_t costs = 8;  // those of every network
  CHECK(run(changes).done == 1 + costs);
  const auto runs = rows();
  REQUIRE(runs.size() == 2 * costs);
  CHECK(column_of(rows("summary.csv"), "tuned_for") == column_of(runs, "tuned_for"));
  const auto tuned = std::span(runs).subspan(costs);
  for (std::size_t i = 0; i < costs; ++i) {
    const std::string column(cost_columns[i].column);
    CHECK(runs[i].at("tuned_for") == cost_columns[i].name);
    CHECK(runs[i].at("tuning").empty());
    CHECK(tuned[i].at("tuned_for") == cost_columns[i].name);
    for (const CsvRow& other : tuned) {
      CHECK(std::stod(tuned[i].at(column)) <= std::stod(other.at(column)));
    }
  }

  out = scratch.path() / "more";
  workers.jobs = 3;
  run({changes[0], changes[1], changes[2], "trials=2"});
  CHECK(rows().at(2 * (costs + 2)).at("parameters") == tuned[2].at("parameters"));
  check_refused({R"(sweep.tune.objective=["time", "each"])"}, {"each", "set it alone"});
}

TEST_CASE_FIXTURE(Contest, "at a budget, the final error is tuned for and ranked") {
  Texts changes{R"(algorithms=["admm", "extra", "dgd"])",
                R"(stop={"error": 0, "gradient_rows": 1000})"};
  run(changes);
  const auto runs = rows();
  CHECK(column_of(runs, "tuned_for") == Texts(3, "error"));
  CHECK(outcome.points[0].on_error->ranking == std::vector<std::size_t>{1, 2});
  CHECK(rows("summary.csv")[1].at("gradient_rows_mean") == "984");
  CHECK(std::stoi(runs[0].at("iterations")) < 1000);
  check_mentions(runs[0].at("notes"), {"sets no limit", "stop.flops"});

  changes.emplace_back("stop.iterations=500");
  run(changes);
  for (const int i : {1, 2}) CHECK(rows()[i].at("parameters") == runs[i].at("parameters"));
}

TEST_CASE_FIXTURE(Contest, "a shared limit on iterations that cuts a walk short is pointed out") {
  run({"stop.iterations=100"});
  CHECK(rows()[0].at("notes").empty());
  check_mentions(rows()[1].at("notes"), {"single visits", "stop.messages"});
}

TEST_CASE_FIXTURE(Contest, "the note that nothing reached the target is on runs that did not") {
  run({R"(algorithms=["walk_admm"])", "trials=12", "stop.iterations=130"});
  std::set<std::string> statuses;
  for (const CsvRow& row : rows()) {
    statuses.insert(row.at("status"));
    CHECK((row.at("status") == "converged") ==
          (row.at("notes").find("the target") == std::string::npos));
  }
  CHECK(statuses.size() == 2);
}

TEST_CASE_FIXTURE(Contest, "swept objects get short labels, and each method its best point") {
  run({R"(sweep.topology=[{"type": "line", "nodes": 12}, {"type": "complete", "nodes": 12},
         {"type": "random", "nodes": 12, "edges": 12}, {"type": "random", "nodes": 12, "edges": 14}])",
       R"(sweep.network.bandwidth=[null, "1kbps"])", R"(algorithms=["admm"])"});
  CHECK(column_of(rows(), "topology") == Texts{"line", "line", "complete", "complete",
                                               "random edges=12", "random edges=12",
                                               "random edges=14", "random edges=14"});
  CHECK(rows()[0].at("network.bandwidth") == "unset");
  const BestPoint fewest_iterations = outcome.best.by_method[0][0];
  CHECK(fewest_iterations.least.point == 2);
  CHECK(fewest_iterations.equals == 2);
}

TEST_CASE_FIXTURE(Contest, "keys that change nothing are pointed out") {
  const Texts own_latencies{
      R"(topology={"type": "edges", "nodes": 2, "edges": [[0, 1, {"latency": "4ms"}]]})",
      R"(sweep.network.latency=["1ms", "9ms"])", "sweep.network.header_bits=[0, 8]"};
  check_mentions(warnings(own_latencies), {"network.latency changes nothing"});
  run(own_latencies);
  REQUIRE(outcome.warnings.size() == 1);
  check_mentions(caveats(), {"sweep of network.latency changes nothing"});

  check_mentions(warnings({"network.retransmit=1ms"}), {"network.retransmit changes nothing"});
  check_mentions(warnings({"tune.effort=2"}), {"tune changes nothing"});
  CHECK(warnings({"network.retransmit=1ms", "network.latency=1ms",
                  "sweep.network.loss=[0, 0.1]"}) == "[]");
}

TEST_CASE_FIXTURE(Contest, "a search tells of each run that it makes, and for which method") {
  std::int64_t told = 0;
  workers.tuning = [&](RunIndex index, std::int64_t count) {
    CHECK(index.algorithm == 1);
    CHECK(count == ++told);
  };
  run({R"(algorithms=[{"type": "admm", "penalty": 1}, "extra"])"});
  CHECK(told > 5);
}

TEST_CASE_FIXTURE(Contest, "the finished runs of an interrupted study are written apart") {
  run();
  const std::string complete = read_file(out / "runs.csv");
  CHECK_FALSE(write_unfinished(out, catalogue));
  {
    Study study(scenario({"trials=3"}), catalogue);
    ResultFolder folder(out);
    std::atomic<bool> interrupt = false;
    const auto stop_after_one = [&](const RunCounts& counts) { interrupt = counts.done == 1; };
    CHECK_THROWS_AS(study.run(folder, {.progress = stop_after_one}, interrupt), Interrupted);
  }
  const auto partial = write_unfinished(out, catalogue);
  REQUIRE(partial);
  CHECK(read_rows(partial->folder / "runs.csv").size() == 3);
  check_mentions(read_file(partial->folder / "caveats.json"), {"Partial", "3 of 6"});
  CHECK(read_file(out / "runs.csv") == complete);
  run({"trials=3"});
  CHECK_FALSE(write_unfinished(out, catalogue));
}

}  // namespace
}  // namespace consensim::testing
