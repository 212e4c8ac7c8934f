#include <consensim/core/settings/json.hpp>

#include "workbench.hpp"

namespace consensim::testing {
namespace {

Texts labels_of(const Axis& axis) {
  Texts labels;
  for (std::int64_t i = 0; i < axis.values.size(); ++i) labels.push_back(axis.values[i].text());
  return labels;
}

TEST_CASE_FIXTURE(Workbench, "a scenario gets its defaults") {
  const Value resolved = parse_json(scenario().resolved_text());
  CHECK(resolved["name"] == Value("small"));
  CHECK(resolved["seed"] == Value(1));
  CHECK(resolved["stop"]["iterations"] == Value("auto"));
  CHECK(resolved["network"]["delay"] == parse_json(R"({"type": "exponential", "mean": "1ms"})"));
  CHECK(resolved["algorithms"].list()[1]["label"] == Value("walk_admm"));
  CHECK(scenario({R"(network={})"}).section("network").settings["delay"] == Value(0));
}

TEST_CASE_FIXTURE(Workbench, "a bad scenario is refused with the file, the key and the way out") {
  check_refused({"trails=2"}, {"small.json", "trails", "did you mean \"trials\""});
  check_refused({"topology.nodes=2.5"}, {"small.json", "topology.nodes", "2.5", "whole"});
  check_refused({"problem=null"}, {"problem: missing"});
  check_refused({"version=2", "future=1"}, {"version", "newer consensim"});
  check_refused({R"(algorithms=["admm", "ADMM"])"}, {"algorithms[1].label", "own"});
  check_refused({R"(algorithms=["admn"])"}, {"algorithms[0]", "did you mean \"admm\""});
  check_refused({"algorithms.adm.penalty=1"}, {"--set", "did you mean \"admm\""});
  check_refused({"network.latency.mean=1ms"}, {"network.latency.mean", "as a whole"});
  check_refused({"seed"}, {"PATH=VALUE"});
  check_refused({"network={"}, {"--set", "not valid JSON"});
  check_refused({"stop.tiem=null"}, {"did you mean \"time\""});
  file = scratch.write("list.json", "[]");
  check_refused({}, {"list.json", "expected an object"});
}

TEST_CASE_FIXTURE(Workbench, "paths reach into bare names, defaults, labels and lists") {
  const Scenario given =
      scenario({R"(algorithms=["coca", {"type": "admm", "label": "c=0.5"}, "extra"])",
                "algorithms.coca.threshold.ratio=0.9", "algorithms.*.penalty=3",
                "algorithms[2].step_size=0.1", "network.latency=5 ms", "stop.error=0",
                R"(network.outages=[{"node": 1}])", "network.outages.0.until=1s"});
  const Value::List methods = given.section("algorithms").settings.list();
  CHECK(methods[0]["threshold"]["ratio"] == Value(0.9));
  CHECK(methods[0]["threshold"]["initial"] == Value("tune"));
  CHECK(methods[1]["penalty"] == Value(3));
  CHECK(methods[2]["step_size"] == Value(0.1));
  const Value network = given.section("network").settings;
  CHECK(network["latency"] == Value("5 ms"));
  CHECK(network["delay"]["mean"] == Value("1ms"));
  CHECK(network["outages"].list()[0]["until"] == Value("1s"));

  const Scenario dotted = scenario(
      {"algorithms.admm.label=v1.2", "algorithms.v1.2.penalty=7", "algorithms.v1.2=extra"});
  CHECK(dotted.labels() == Texts{"v1.2", "walk_admm"});
  CHECK(dotted.section("algorithms").settings.list()[0]["type"] == Value("extra"));
}

TEST_CASE_FIXTURE(Workbench, "setting a type keeps the keys that the new type has") {
  const Texts dense{"topology.type=random", "topology.density=0.8"};
  CHECK(scenario(dense).section("topology").settings["nodes"] == Value(6));
  CHECK(scenario({dense[0], dense[1], "topology.type=line"}).section("topology").settings ==
        parse_json(R"({"type": "line", "nodes": 6})"));
  check_refused({"topology.nodez=1", "topology.type=line"}, {"nodez"});
}

TEST_CASE_FIXTURE(Workbench, "a sweep is the product of its axes, outer keys set first") {
  const Scenario given = scenario({"trials=5", "sweep.topology.nodes=[4, 8, 16]",
                                   R"(sweep.topology=["line", {"type": "star", "label": "hub"}])"});
  CHECK(given.runs() == 60);
  CHECK(given.describe(3) == "topology.nodes = 8, topology = hub");
  CHECK(given.section("topology", 3).settings == parse_json(R"({"type": "star", "nodes": 8})"));
  CHECK(given.run_at({3, 1, 2}) == 37);
  CHECK(given.index_of(37).point == 3);
}

TEST_CASE_FIXTURE(Workbench,
                  "ranges run over numbers, whole numbers, durations, rates and speeds") {
  const auto range = [&](const std::string& assignment) {
    return labels_of(scenario({"sweep." + assignment}).axes().front());
  };
  CHECK(range(R"(problem.l2={"from": 0, "to": 0.4, "count": 5})") ==
        Texts{"0", "0.1", "0.2", "0.3", "0.4"});
  CHECK(range(R"(stop.error={"from": 1e-2, "to": 1e-8, "count": 4, "scale": "log"})") ==
        Texts{"0.01", "0.0001", "1e-06", "1e-08"});
  CHECK(range(R"(topology.nodes={"from": 10, "to": 100, "count": 3, "scale": "log"})") ==
        Texts{"10", "32", "100"});
  CHECK(range(R"(network.latency={"from": "100us", "to": "1s", "count": 5, "scale": "log"})") ==
        Texts{"100us", "1ms", "10ms", "100ms", "1s"});
  CHECK(range(R"(network.latency={"from": 0, "to": "3ms", "count": 3})") ==
        Texts{"0", "1.5ms", "3ms"});
  CHECK(range(R"(network.bandwidth={"from": "10kbps", "to": "100Mbit/s", "count": 3,
                                    "scale": "log"})") == Texts{"10kbps", "1Mbps", "100Mbit/s"});
  CHECK(range(R"(network.work.speed={"from": "10MFLOPS", "to": "10 Gflop/s", "count": 4,
                                     "scale": "log"})") ==
        Texts{"10MFLOPS", "100MFLOPS", "1GFLOPS", "10 Gflop/s"});
  CHECK(range(R"(network.work.row={"from": 0, "to": "1ns", "count": 3})") ==
        Texts{"0", "0.5ns", "1ns"});
}

TEST_CASE_FIXTURE(Workbench, "what a sweep spells out is checked before the points between") {
  // In the order of the points, too small a ring, or another negative l2, would be met first.
  check_refused({R"(sweep.network.sync=["barrier", "locl"])",
                 R"(sweep.topology.nodes={"from": 6, "to": -994, "count": 1001})"},
                {"locl", "did you mean"});
  check_refused({R"(sweep.problem.l2={"from": 1, "to": -1, "count": 1001})"}, {"problem.l2 = -1:"});
}

TEST_CASE_FIXTURE(Workbench, "an override wins over the sweep") {
  const Scenario pinned = scenario({"sweep.topology.nodes=[4, 8]", "topology.nodes=5"});
  CHECK(pinned.points() == 1);
  CHECK(pinned.section("topology").settings["nodes"] == Value(5));
  const Scenario inside = scenario({R"(sweep.topology=["line", "star"])", "topology.nodes=5"});
  CHECK(inside.section("topology", 1).settings == parse_json(R"({"type": "star", "nodes": 5})"));
}

TEST_CASE_FIXTURE(Workbench, "a bad sweep is refused, naming the point") {
  check_refused({R"(sweep.network.delay.mean=["1ms"])", "network.delay=5ms"},
                {"sweep: network.delay.mean", "5ms"});
  check_refused({R"(sweep.network.delay.mean=["1ms", "2 parsec"])"},
                {"small.json", "sweep point network.delay.mean = 2 parsec", "unit"});
  check_refused({"sweep.netwrk.loss=[0]"}, {"did you mean \"network\""});
  check_refused({"sweep.trials=[1, 2]"}, {"cannot be swept"});
  check_refused({"sweep.seed=[]"}, {"sweep.seed", "list of values"});
  check_refused({"sweep.seed=[1, 1]"}, {"twice"});
  check_refused({R"(sweep.seed={"from": 1, "to": 3, "count": 9})"}, {"lower the count"});
  check_refused({R"(sweep.seed={"from": 0, "to": 3, "count": 2, "scale": "log"})"}, {"above 0"});
  check_refused({R"(sweep.network.latency={"from": 1, "to": "1s", "count": 3})"}, {"from", "unit"});
  check_refused({R"(sweep.seed={"from": 1, "to": 1e12, "count": 1e12})"}, {"the limit is"});
  check_refused({"trials=10000000"}, {"20000000 runs"});
}

TEST_CASE_FIXTURE(Workbench, "parts that do not go together are refused before any run") {
  check_refused({"problem.l1=1", R"(algorithms=["admm", "exact_diffusion"])"},
                {"algorithms[1]", "exact_diffusion needs smooth", "can run here: ", "extra"});
  check_refused({"network.sync=async"}, {"admm", "async", "relaxed_admm"});
  check_refused({R"(network.compute=["1ms"])"}, {"network.compute", "6 nodes"});
  check_refused({"algorithms.walk_admm.walk=[0, 3]"}, {"algorithms[1].walk"});
  check_refused({"topology.nodes=40000000", "problem.data.dimension=5000"}, {"memory"});

  const Texts flat{"problem.data.dimension=30", "problem.data.samples=1"};
  check_refused(flat, {"l2", "objective_gap"});
  CHECK(check({flat[0], flat[1], "stop.metric=objective_gap"}).empty());
}

TEST_CASE_FIXTURE(Workbench, "an optimum of 0 is noted once") {
  const Notes notes = check({"problem.l1=1e6", "sweep.seed=[1, 2]"});
  REQUIRE(notes.size() == 1);
  check_mentions(notes[0], {"optimum is 0", "absolute"});
}

TEST_CASE_FIXTURE(Workbench, "edges that a file leaves untimed need the network's latency") {
  scratch.write("net.txt", "a b {'delay': 5}\nb c {}\n");
  const std::string graph = R"(topology={"type": "file", "path": "net.txt",
                                         "latency": {"attribute": "delay", "unit": "ms"}})";
  check_refused({graph}, {"1 of its 2 edges", "network.latency"});
  const Notes notes = check({graph, "network.latency=1ms"});
  REQUIRE(notes.size() == 1);
  check_mentions(notes[0], {"1 of 2 links", "the network's latency"});
}

TEST_CASE_FIXTURE(Workbench, "a header that was read as a link is named in the refusal") {
  const std::string graph = R"(topology={"type": "file", "path": "net.csv"})";
  scratch.write("net.csv", "who,whom\nash,elm\nelm,oak\n");
  check_refused({graph}, {"3 and 2 nodes", R"(line 1, with "who" and "whom")", R"("header": true)",
                          R"("component": "largest")"});
  CHECK_NOTHROW(check({graph, "topology.header=true"}));
  for (const char* links : {"ash,elm\nfir,yew\noak,elm\n", "1,2\n3,4\n4,5\n"}) {
    scratch.write("net.csv", links);
    check_refused({graph}, {"3 and 2 nodes; to keep the largest"});
  }
}

TEST_CASE_FIXTURE(Workbench, "timelines that could fill a disk are announced") {
  const Notes notes = check({"record.events=true", "trials=500"});
  REQUIRE(notes.size() == 1);
  check_mentions(notes[0], {"record.events", "1000 runs", "16.0 GB"});
  CHECK(check({"record.events=1000", "trials=500"}).empty());
  CHECK(check({"record.events=true"}).empty());
}

TEST_CASE_FIXTURE(Workbench, "an override is read as shells and scripts write it") {
  const Scenario given = scenario({"name=2024", "algorithms.admm.label=1.50", "stop.error=.5",
                                   "record.estimates=True", "seed=007"});
  CHECK(given.name() == "2024");
  CHECK(given.labels()[0] == "1.50");
  CHECK(given.section("stop").settings["error"] == Value(0.5));
  CHECK(given.section("seed").settings == Value(7));
  CHECK(given.recording().estimates);
}

}  // namespace
}  // namespace consensim::testing
