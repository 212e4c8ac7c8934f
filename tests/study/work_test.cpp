#include <consensim/core/settings/json.hpp>

#include "workbench.hpp"

namespace consensim::testing {
namespace {

// Six nodes in a ring, with four rows each. In an iteration each node sends two messages, and makes
// one solve or one gradient.
struct WorkStudy : Workbench {
  void run_both(Texts more) {
    more.insert(
        more.begin(),
        {R"(algorithms=[{"type": "admm", "penalty": 1}, {"type": "dgd", "step_size": 0.01}])",
         R"(stop={"error": 0, "iterations": 10})"});
    run(more);
  }
};

TEST_CASE_FIXTURE(WorkStudy, "work is in every file, and the nodes' adds up to the run's") {
  run_both({"record.nodes=true"});
  CHECK(column_of(rows(), "solves") == Texts{"60", "0"});
  CHECK(column_of(rows(), "gradient_rows") == Texts{"0", "240"});
  for (const char* column : {"gradient_rows", "solves", "flops"}) {
    std::vector<std::int64_t> sums(2);
    for (const CsvRow& node : rows("nodes.csv"))
      sums.at(std::stoi(node.at("run"))) += std::stoll(node.at(column));
    CHECK(column_of(rows(), column) == Texts{std::to_string(sums[0]), std::to_string(sums[1])});
    CHECK(rows("traces.csv").back().at(column) == rows().back().at(column));
  }
  run();
  CHECK(rows("summary.csv")[0].at("solves_median") == rows()[0].at("solves"));
}

TEST_CASE_FIXTURE(WorkStudy, "a run ends with the last iteration within its budgets") {
  run_both({"stop.messages=47"});
  CHECK(column_of(rows(), "messages") == Texts{"36", "36"});
  CHECK(column_of(rows("summary.csv"), "statuses") == Texts(2, "budget_limit 1"));
  run_both({"stop.bits=" + std::to_string(5 * 12 * 128), "stop.gradient_rows=48"});
  CHECK(column_of(rows(), "iterations") == Texts{"5", "2"});
  check_mentions(rows()[0].at("notes"), {"stop.gradient_rows sets no limit"});
  check_refused({"stop.messages=0"}, {"stop.messages"});
}

TEST_CASE_FIXTURE(WorkStudy, "tuning within a budget gives the least error at that budget") {
  const auto error_with = [&](const std::string& step) {
    run({R"(algorithms=["dgd"])", "algorithms.dgd.step_size=" + step, "stop.gradient_rows=240"});
    return std::stod(rows()[0].at("error"));
  };
  const double tuned = error_with("tune");
  check_mentions(rows()[0].at("notes"), {"within the budget"});
  for (const char* step : {"0.001", "0.01", "0.03", "0.1", "0.3"}) CHECK(tuned <= error_with(step));
}

TEST_CASE_FIXTURE(WorkStudy, "tuning for work says when there is none to save") {
  run({R"(algorithms=["admm", "extra"])", "tune.objective=iterations"});
  const Texts fewest = column_of(rows(), "iterations");
  run({R"(algorithms=["admm", "extra"])", "tune.objective=gradient_rows"});
  check_mentions(rows()[0].at("notes"), {"gradient_rows is 0 whatever the parameters"});
  CHECK(rows()[1].at("notes").find("whatever") == std::string::npos);
  for (const int run : {0, 1})
    CHECK(std::stod(rows()[run].at("iterations")) <= 1.05 * std::stod(fewest[run]));
}

TEST_CASE_FIXTURE(WorkStudy, "a sweep of prices changes only the times") {
  run_both({"network={}", "network.work.row=1ms", R"(sweep.network.work.solve=["1ms", "1s"])"});
  CHECK(column_of(rows(), "time_s") ==
        Texts{"0.010000000", "0.040000000", "10.000000000", "0.040000000"});
  CHECK(rows()[0].at("error") == rows()[2].at("error"));
}

TEST_CASE_FIXTURE(WorkStudy, "a timeline shows priced work with its counts") {
  run_both({"network.work.row=1ms", "record.events=true"});
  const Value trace = parse_json(read_file(out / "events/1.json"));
  double gradient_rows = 0;
  for (const Value& event : trace["traceEvents"].list()) {
    if (event["cat"] != Value("work")) continue;
    gradient_rows += event["args"]["gradient_rows"].number();
    CHECK(event["dur"].number() == 1000 * event["args"]["gradient_rows"].number());
  }
  CHECK(gradient_rows == 240);
}

TEST_CASE_FIXTURE(WorkStudy, "a caveat says what the time leaves out where methods' work differs") {
  const auto caveats = [&](const Texts& changes) {
    run_both(changes);
    return to_json(parse_json(read_file(out / "caveats.json")));
  };
  check_mentions(caveats({}), {"communication only", "network.work"});
  check_mentions(caveats({"network.compute=1ms"}), {"equal compute", "network.work"});
  check_mentions(caveats({"network.work.row=1us"}), {"not solves"});
  check_mentions(caveats({"network.work.solve=1us"}), {"not gradients"});
  check_mentions(caveats({R"(sweep.network.work=[{}, {"speed": "1GFLOPS"}])"}), {"At 1 of 2"});
  CHECK(caveats({"network.work.speed=1GFLOPS"}) == "[]");
  CHECK(caveats({R"(algorithms.dgd={"type": "admm", "label": "other", "penalty": 2})"}) == "[]");
}

}  // namespace
}  // namespace consensim::testing
