#include <fstream>

#include <consensim/study/plan/checks.hpp>

#include "workbench.hpp"

namespace consensim::testing {
namespace {

namespace fs = std::filesystem;

TEST_CASE("a record comes back from its bytes") {
  const RunRecord record{.result = {.status = Status::cycling,
                                    .reason = "why",
                                    .last = {1, {2, 3, 4, unlimited}, never, -0.5, {12, 13, 14}},
                                    .fates = {5, 6, 7},
                                    .trace = {{8, {}, 9, 1e300}},
                                    .estimates = {0.1, -0.2},
                                    .nodes = {{128, 127, 0, 1}},
                                    .transmissions = {{10, 11}},
                                    .timeline = {{Span::Kind::lost, 1, 2, 3, 4, 5, 6, {7, 8, 9}}},
                                    .node_work = {{15, 16, 17}}},
                         .type = "admm",
                         .parameters = "{}",
                         .tuning = {"time", false},
                         .tuned = {{"penalty", 2}},
                         .error_bound = 3,
                         .notes = {"a", ""},
                         .charges = {.solves = true},
                         .nodes = 2,
                         .edges = 1,
                         .dimension = 1,
                         .names = {"x", "y"},
                         .degrees = {1, 1},
                         .graph = KeptGraph{{KeptGraph::Place{0.5, -1}, std::nullopt}, {{0, 1}}}};
  CHECK(decode(encode(record)) == record);
  CHECK(decode(encode({})) == RunRecord{});
}

TEST_CASE_FIXTURE(Workbench, "only what is missing is computed") {
  CHECK(run({"trials=2"}).done == 4);
  CHECK(run({"trials=2", "name=renamed", "algorithms.admm.label=first"}).done == 0);
  CHECK(run({"trials=3"}).done == 2);
  CHECK(run({"trials=3", R"(sweep.network.delay.mean=["5ms", "1ms"])"}).done == 6);
  CHECK(run({"trials=3", "sweep.algorithms.admm.penalty=[1, 2, 3]"}).done == 6);

  const fs::path resumed = out;
  out = scratch.path() / "fresh";
  CHECK(run({"trials=3", "sweep.algorithms.admm.penalty=[1, 2, 3]"}).done == 12);
  check_same_results(resumed, out);
}

TEST_CASE_FIXTURE(Workbench, "a point that moves to the front gains its showcase") {
  run({"sweep.seed=[1, 2]"});
  CHECK(run({"sweep.seed=[2, 1]"}).done == 2);
  check_mentions(read_file(out / "showcase.json"), {"\"graph\"", "\"sent\":[["});
}

TEST_CASE_FIXTURE(Workbench, "a run is not reused once anything behind it changes") {
  scratch.write("net.txt", "0 1\n1 2\n");
  const std::string graph = R"(topology={"type": "file", "path": "net.txt"})";
  run({graph});
  REQUIRE(run({graph}).reused == 2);
  for (const char* change : {"seed=2", "stop.error=1e-6", "record.points=9", "problem.l2=1",
                             "network.header_bits=8", "tune.objective=bits"}) {
    CHECK(run({graph, change}).reused == 0);
  }
  scratch.write("net.txt", "0 1\n0 2\n");
  CHECK(run({graph}).reused == 0);
  engine = Engine::events;
  CHECK(run({graph}).reused == 0);
  catalogue.fingerprint = "a plug-in";
  CHECK(run({graph}).reused == 0);
}

TEST_CASE_FIXTURE(Workbench, "a journal that is torn or damaged anywhere loses only its tail") {
  run({"trials=3"});
  const std::string whole = read_file(out / journal_name);
  const fs::path expected = out;
  out = scratch.path() / "damaged";
  run();
  Random random(Stream(1));
  for (int i = 0; i < 20; ++i) {
    const std::size_t at = i < 2 ? 20 : random.below(whole.size());
    std::string damaged = whole;
    i % 2 == 0 ? damaged.resize(at) : void(damaged[at] ^= 0x10);
    std::ofstream(out / journal_name, std::ios::binary) << damaged;
    const RunCounts counts = run({"trials=3"});
    CHECK(counts.done > 0);
    if (at > whole.size() * 2 / 3) CHECK(counts.reused > 0);
    check_same_results(expected, out);
    CHECK(read_file(out / journal_name).size() == whole.size());
  }
}

TEST_CASE_FIXTURE(Workbench, "a failed run is reported, spares the others and is never reused") {
  Method& broken = catalogue.methods.emplace_back(catalogue.methods.front());
  broken.declaration = {"broken", ""};
  broken.needs = [](const Settings&) { return Needs{}; };
  broken.make = [](const Settings&, const Knowledge&) -> std::unique_ptr<Behaviour> {
    throw std::runtime_error("no such luck");
  };
  const Texts both{R"(algorithms=["broken", {"type": "admm", "penalty": 1}])",
                   "record.estimates=true", "record.transmissions=true"};
  run(both);
  CHECK(outcome.failed == 1);
  CHECK(column_of(rows(), "status") == Texts{"failed", "converged"});
  CHECK(rows()[0].at("reason") == "no such luck");
  CHECK(rows()[0].at("messages").empty());
  CHECK(run(both).done == 1);
}

TEST_CASE_FIXTURE(Workbench, "an instance is made once, and a later trial's fault fails its runs") {
  const Scenario given =
      scenario({"trials=3", "sweep.network.loss=[0, 0.01]", "stop.iterations=9"});
  Plan plan = make_plan(given, catalogue);
  REQUIRE(plan.points[0].problem == plan.points[1].problem);
  const auto counting = std::make_shared<Part<ProblemPlan>>(*plan.points[0].problem);
  int made = 0;
  counting->make = [&, make = counting->make](Stream trial) {
    if (++made == 2) throw InputError("problem", "unlucky draw");
    return make(trial);
  };
  for (SweepPoint& point : plan.points) point.problem = counting;
  InstanceCache instances;
  check_plan(plan, instances);
  ResultFolder folder(out);
  std::atomic<bool> interrupt = false;
  CHECK(run_pending(plan, instances, folder, {}, interrupt).failed == 4);
  CHECK(made == 3);
  check_mentions(write_results(given, plan.keys, folder).first_failure, {"trial 1", "unlucky"});
}

TEST_CASE_FIXTURE(Workbench, "networks that differ only in timing share a task") {
  const auto tasks = [&](const std::string& change, int jobs) {
    const Scenario given = scenario({R"(algorithms=["admm"])", change,
                                     R"(sweep.network.latency=["1ms", "2ms", "3ms", "4ms"])"});
    return pending_tasks(make_plan(given, catalogue), ResultFolder(out).journal(), {}, jobs)
        .tasks.size();
  };
  CHECK(tasks("trials=2", 1) == 2);
  CHECK(tasks("trials=2", 3) == 3);
  CHECK(tasks("trials=2", 100) == 8);
  CHECK(tasks("sweep.network.header_bits=[0, 8]", 1) == 2);
  CHECK(tasks(R"(sweep.network.work.solve=["1ms", "1s"])", 1) == 1);
  CHECK(tasks("stop.messages=100", 1) == 1);
  CHECK(tasks("network.loss=0.1", 1) == 4);
  CHECK(tasks("tune.objective=time", 1) == 4);
}

TEST_CASE_FIXTURE(Workbench, "shards divide the runs, counted from 0 or from 1") {
  const Scenario given = scenario({"trials=5", "sweep.seed=[1, 2]"});
  const Plan plan = make_plan(given, catalogue);
  ResultFolder folder(out);
  for (const int count : {1, 3, 7, 30}) {
    std::vector<int> times(given.runs());
    for (int index = count % 2; index < count + count % 2; ++index) {
      for (const Task& task : pending_tasks(plan, folder.journal(), {index, count}, 1).tasks) {
        for (const std::int64_t run : task) ++times[run];
      }
    }
    CHECK(times == std::vector<int>(given.runs(), 1));
  }
  for (const char* bad : {"3", "4/3", "-1/3", "0/0", "1/2/3", "a/b", "/2"}) {
    check_refusal([&] { parse_shard(bad); }, {"--shard", "I/N"});
  }
}

TEST_CASE_FIXTURE(Workbench, "an interrupted study keeps the runs that ended") {
  Study study(scenario({"trials=5"}), catalogue);
  std::atomic<bool> interrupt = false;
  const Workers stopping{
      .progress = [&](const RunCounts& counts) { interrupt = counts.done == 3; }};
  {
    ResultFolder folder(out);
    CHECK_THROWS_AS(study.run(folder, stopping, interrupt), Interrupted);
  }
  CHECK(run({"trials=5"}).reused == 3);
}

TEST_CASE_FIXTURE(Workbench, "a folder that is in use, foreign or newer is refused") {
  {
    const ResultFolder held(out);
    check_refusal([&] { run(); }, {"another consensim"});
  }
  std::ofstream(out / "format.json") << R"({"format": 2, "program": "consensim"})";
  check_refusal([&] { run(); }, {"newer"});
  std::ofstream(out / "format.json") << R"({"format": 1})";
  check_refusal([&] { run(); }, {"not a folder of consensim's"});
  out = scratch.path();
  check_refusal([&] { run(); }, {"not consensim's"});
  CHECK_FALSE(fs::exists(out / "format.json"));
  out = file;
  check_refusal([&] { run(); }, {"this is a file"});
}

TEST_CASE_FIXTURE(Workbench, "stale result files go, and the user's own stay") {
  run({"trials=2", R"(record={"estimates": true, "events": 5})"});
  REQUIRE(fs::exists(out / "events/3.json"));
  std::ofstream(out / "notes.txt") << "mine";
  std::ofstream(out / "report.html") << "of the old results";
  run({"record.events=5"});
  CHECK(fs::exists(out / "events/1.json"));
  for (const char* stale : {"events/3.json", "estimates.csv", "report.html", ".draft"}) {
    CHECK_FALSE(fs::exists(out / stale));
  }
  run();
  CHECK_FALSE(fs::exists(out / "events"));
  CHECK(fs::exists(out / "notes.txt"));
}

}  // namespace
}  // namespace consensim::testing
