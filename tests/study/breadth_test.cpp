// Searches that are shared, paused and taken up again, and what is forecast meanwhile.
#include <set>

#include <consensim/study/forecast/forecast.hpp>
#include <consensim/study/output/unfinished.hpp>

#include "algorithms/named.hpp"
#include "workbench.hpp"

namespace consensim::testing {
namespace {

struct Searching : Workbench {
  std::int64_t pilots = 0;

  Searching() {
    workers.tuning = [this](RunIndex /*index*/, std::int64_t /*count*/) { ++pilots; };
  }

  // Into a new folder.
  std::int64_t pilots_of(const Texts& changes) {
    std::filesystem::remove_all(out);
    pilots = 0;
    run(changes);
    return pilots;
  }
  // Leaves the folder as an interrupt does that comes after so many pilots.
  void break_off(const Texts& changes, std::int64_t most) {
    Study study(scenario(changes), catalogue);
    ResultFolder folder(out);
    std::atomic<bool> interrupt = false;
    const auto count = [&](RunIndex, std::int64_t begun) { interrupt = begun > most; };
    CHECK_THROWS_AS(study.run(folder, {.tuning = count}, interrupt), Interrupted);
  }
  std::size_t different_values() const {
    const Texts values = column_of(rows(), "parameters");
    return std::set(values.begin(), values.end()).size();
  }
};

TEST_CASE_FIXTURE(Searching, "trials with the same graph and data share one search") {
  scratch.write("data.csv", "a,b,y\n1,2,3\n2,1,1\n0,1,2\n3,1,0\n1,1,1\n2,3,5\n4,0,1\n1,3,2\n");
  Texts changes{R"(algorithms=["walk_admm"])", R"(topology={"type": "ring", "nodes": 4})",
                R"(problem.data={"type": "file", "path": "data.csv", "target": "y"})", "trials=1"};
  const std::int64_t for_one = pilots_of(changes);
  changes.back() = "trials=6";
  workers.jobs = 3;
  CHECK(pilots_of(changes) == for_one);
  CHECK(different_values() == 1);
}

TEST_CASE_FIXTURE(Searching, "with the scope study, every trial has the first one's values") {
  Texts changes{R"(algorithms=["admm"])", "trials=4"};
  const std::int64_t for_each = pilots_of(changes);
  CHECK(different_values() == 4);
  const std::string first = rows()[0].at("parameters");
  changes.emplace_back("tune.scope=study");
  CHECK(pilots_of(changes) < for_each / 2);
  CHECK(column_of(rows(), "parameters") == Texts(4, first));
}

TEST_CASE_FIXTURE(Searching, "an interrupted search leaves forecasts, and repeats no pilot") {
  const Texts changes{R"(algorithms=[{"type": "admm", "penalty": 1}, "coca"])", "trials=1"};
  const std::int64_t in_all = pilots_of(changes);
  const std::string whole = read_file(out / "runs.csv");

  out = scratch.path() / "in-parts";
  pilots = 0;
  break_off(changes, in_all / 2);
  const auto partial = write_unfinished(out, catalogue);
  REQUIRE(partial);
  CHECK(partial->forecasts == 1);
  CHECK(read_rows(partial->folder / "runs.csv").back().at("status") == "reached");
  run(changes);
  CHECK(pilots == in_all - in_all / 2);
  CHECK(read_file(out / "runs.csv") == whole);
}

TEST_CASE_FIXTURE(Searching, "what a forecast cannot tell is empty in every file") {
  // A search for few messages leaves out the delays.
  const Texts changes{R"(algorithms=["admm"])", R"(record.metrics=["consensus"])"};
  const std::int64_t in_all = pilots_of(changes);
  out = scratch.path() / "in-parts";
  break_off(changes, in_all - 1);
  REQUIRE(write_unfinished(out, catalogue));
  const CsvRow run = rows("unfinished/runs.csv").at(0);
  const CsvRow step = rows("unfinished/traces.csv").at(1);
  const CsvRow summary = rows("unfinished/summary.csv").at(0);
  CHECK(std::stoi(run.at("messages")) == 12 * std::stoi(run.at("iterations")));
  CHECK(step.at("messages") == "12");
  CHECK(summary.at("messages_median") == run.at("messages"));
  for (const char* column : {"time_s", "beacons", "delivered", "lost", "in_flight", "consensus"}) {
    CHECK(run.at(column).empty());
  }
  for (const char* column : {"time_s", "consensus"}) CHECK(step.at(column).empty());
  for (const char* column : {"time_s_mean", "time_s_median", "time_s_ratio"}) {
    CHECK(summary.at(column).empty());
  }
}

TEST_CASE_FIXTURE(Searching, "a search that is paused at every pilot ends as one that is not") {
  Study study(scenario({R"(algorithms=["walk_admm"])"}), catalogue);
  ResultFolder folder(out);
  InstanceCache instances;
  const std::atomic<bool> interrupt = false;
  const TaskContext context{.instances = instances,
                            .interrupt = interrupt,
                            .logbook = &folder.logbook(),
                            .gives_way = [](double seconds) { return seconds > 0; }};
  int turns = 0;
  std::vector<RunRecord> records;
  while (records.empty()) {
    try {
      records = run_task(study.plan(), {0}, context).records;
    } catch (const Paused&) {
      ++turns;
    }
  }
  CHECK(turns > 10);
  CHECK(records[0] == study.run_one({}));
}

// Of `admm`, from 8 iterations in each of which the error halves.
RunRecord forecast_of(StopRule stop, const Value& network = Value::Object{},
                      Fidelity fidelity = Fidelity::exact, std::string_view objective = "time") {
  const Trial trial(R"({"type": "ring", "nodes": 4})"_json,
                    R"({"type": "average", "data": {"type": "synthetic", "dimension": 1}})"_json);
  const Value resolved = resolve_method(method_named("admm"), R"({"type": "admm"})"_json);
  const Settings open(resolved);
  Pilot pilot{.cut = true, .first_error = 1};
  for (int k = 1; k <= 8; ++k) {
    pilot.add({.iterations = k,
               .traffic = {.messages = 8L * k},
               .time = k,
               .error = std::ldexp(1.0, -k)});
  }
  stop.error = std::ldexp(1.0, -40);
  Forecast forecast({method_named("admm"), open, *trial.topology, *trial.problem},
                    make_network(network), stop, {{&cost_column(objective)}});
  forecast.add(resolved, pilot, fidelity);
  RunRecord record;
  forecast.describe(0, record);
  CHECK(forecast.knows_length() == (record.status() != "under_way"));
  return record;
}

TEST_CASE(
    "an error that halves with each iteration is projected to the target, but past no limit") {
  const RunRecord record = forecast_of({.iterations = 100});
  CHECK(record.status() == "projected");
  CHECK(std::abs(record.result.last.traffic.messages - 8 * 40) <= 1);
  CHECK(std::abs(record.result.last.time - 40) <= 1);
  const RunRecord limited = forecast_of({.iterations = 30});
  CHECK(limited.status() == "out_of_reach");
  CHECK(limited.result.last.iterations == 8);
}

TEST_CASE("a projection includes the tests for which the target must hold") {
  const RunRecord record = forecast_of({.iterations = 100, .every = 2, .hold = 11});
  CHECK(std::abs(record.result.last.iterations - (40 + 2 * 10)) <= 1);
  CHECK(record.result.scoring.hold == 11);
  CHECK(forecast_of({.iterations = 100, .hold = 70}).status() == "out_of_reach");
}

TEST_CASE("forecasts are ranked on their errors only if their runs went on to the end") {
  const auto ranked = [](std::string_view status) {
    Trials trials;
    trials.add({.status = std::string(status), .error = 1}, "");
    const std::vector<MethodTrials> methods{{0, {trials}}, {1, {trials}}};
    return verdict_on_error(Value::Object{}, methods).value().ranking.size();
  };
  CHECK(ranked("at_limit") == 2);
  CHECK(ranked("under_way") == 0);
  CHECK(ranked("out_of_reach") == 0);
}

TEST_CASE("an error that may level off is not projected") {
  for (const RunRecord& record : {forecast_of({.metric = Metric::node_test_error}),
                                  forecast_of({}, R"({"loss": 0.1})"_json)}) {
    CHECK(record.status() == "under_way");
    CHECK(record.result.last.iterations == 8);
    CHECK(record.result.last.error == 1.0 / 256);
  }
}

TEST_CASE("a forecast leaves out, and is not ranked on, what its pilot spent on another network") {
  const RunRecord resent =
      forecast_of({}, R"({"loss": 0.1, "retransmit": "1ms"})"_json, Fidelity::surrogate);
  Trials trials;
  trials.add(resent);
  CHECK(trials.is_ranked_on(cost_index("iterations")));
  CHECK_FALSE(trials.is_ranked_on(cost_index("messages")));
  CHECK_FALSE(trials.is_ranked_on(cost_index("time")));

  const RunRecord undelayed =
      forecast_of({}, R"({"delay": "1s"})"_json, Fidelity::exact, "messages");
  CHECK(undelayed.result.last.traffic.messages > 0);
  CHECK(undelayed.result.last.time == 0);
}

TEST_CASE_FIXTURE(Searching,
                  "a task that searches on a stand-in takes its pace from the real run") {
  Study study(scenario({R"(algorithms=["admm"])", R"(network={"loss": 0.1, "retransmit": "1ms"})"}),
              catalogue);
  InstanceCache instances;
  const std::atomic<bool> interrupt = false;
  int guesses = 0;
  const auto no_guess_yet = [&](RunIndex, std::int64_t) { CHECK(guesses == 0); };
  run_task(study.plan(), {0},
           {.instances = instances,
            .interrupt = interrupt,
            .tuning = no_guess_yet,
            .expect = [&](const TaskSeconds&) { ++guesses; }});
  CHECK(guesses > 0);
}

TEST_CASE_FIXTURE(Searching, "a run that only budgets limit shows its pace too") {
  Study study(scenario({R"(stop={"error": 0, "messages": 12000})"}), catalogue);
  InstanceCache instances;
  const std::atomic<bool> interrupt = false;
  int guesses = 0;
  const TaskContext context{.instances = instances,
                            .interrupt = interrupt,
                            .expect = [&](const TaskSeconds&) { ++guesses; }};
  CHECK(run_task(study.plan(), {0}, context).records[0].result.last.iterations == 1000);
  CHECK(guesses > 0);
}

TEST_CASE_FIXTURE(Searching, "the time left has each trial's set-up, and no search is shared out") {
  const Scenario given = scenario({R"(algorithms=["admm"])", "trials=5", "tune.scope=study"});
  Plan plan = make_plan(given, catalogue);
  plan.seconds_to_set_up = 3;
  Pace pace(plan, pending_tasks(plan, ResultFolder(out).journal(), {}, 1).tasks);
  CHECK_FALSE(pace.seconds_left(1));
  pace.expect({0}, {.search = 100, .runs = 2, .spent = 10});
  CHECK(pace.seconds_left(1).value() == doctest::Approx(90 + 5 * 2 + 4 * 3));
  CHECK(pace.seconds_left(8).value() == doctest::Approx(90 + 2));
  pace.finish({0}, TaskSeconds{.search = 120, .runs = 4});
  pace.finish({1}, TaskSeconds{.runs = 6});
  CHECK(pace.seconds_left(2).value() == doctest::Approx((3 * 5 + 3 * 3) / 2.0));
}

}  // namespace
}  // namespace consensim::testing
