// The library's two calls, and what becomes of faults in code that a user adds.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <doctest/doctest.h>

#include <consensim/api/admit.hpp>
#include <consensim/consensim.hpp>
#include <consensim/report/report.hpp>

#include "study/workbench.hpp"

namespace consensim::testing {
namespace {

// Takes gradient steps with the token, and throws where its parameter `fault` says.
struct Fragile {
  static Declaration declare() {
    return {"fragile",
            "",
            {parameter("fault", types::choice({"none", "needs", "make", "visit", "int"}), "")
                 .or_else("none"),
             parameter("step", types::positive(), "").tuned({gradient_step})}};
  }
  static Needs needs(const Settings& settings) {
    if (settings["fault"].text() == "needs") throw std::runtime_error("fault in needs");
    return {};
  }
  struct State {
    Vector x;
  };
  using Token = State;

  explicit Fragile(const Settings& settings)
      : fault(settings["fault"].text()), step(settings["step"].real()) {
    if (fault == "make") throw std::runtime_error("fault in make");
  }
  void visit(Node& node, State state, Token token) const {
    if (fault == "visit") throw std::runtime_error("fault in visit");
    if (fault == "int") throw 7;
    state.x = token.x -= step * node.gradient(token.x);
  }

  std::string fault;
  double step;
};

Declaration with_fault(const char* name) {
  return {
      name,
      "",
      {parameter("fault", types::choice({"none", "make", "use", "refuse"}), "").or_else("none")}};
}

// Returns whether the thing that is being made is to throw when it is used.
bool throws_later(const Settings& settings) {
  const Settings fault = settings["fault"];
  if (fault.text() == "make") throw std::runtime_error("fault in make");
  if (fault.text() == "refuse") fault.refuse("not this one");
  return fault.text() == "use";
}

const CustomLoss squares{with_fault("squares"), [](const Settings& settings) {
                           return Loss{[broken = throws_later(settings)](double a, double b) {
                             if (broken) throw std::runtime_error("fault in use");
                             return LossAt{(a - b) * (a - b) / 2, a - b, 1};
                           }};
                         }};

const DelayLaw flat{with_fault("flat"), [](const Settings& settings) -> Quantile {
                      return [broken = throws_later(settings)](double /*share*/) {
                        if (broken) throw std::runtime_error("fault in use");
                        return 1000.0;
                      };
                    }};

Registry additions() {
  Registry registry;
  registry.add(token_method<Fragile>());
  registry.add(squares);
  registry.add(flat);
  return registry;
}

Simulation ring_of_four(const Registry& own = {}) {
  Simulation simulation(own);
  simulation.set("topology", "ring").set("topology.nodes", "4");
  simulation.set("problem", R"({"type": "average", "data": {"type": "inline", "nodes":
      [{"point": [1]}, {"point": [2]}, {"point": [4]}, {"point": [9]}]}})");
  return simulation;
}

// Sweeps `path` over the faults and then "none", tuned and on threads.
void check_faults_are_contained(const std::string& path, const Texts& faults, Texts overrides) {
  Workbench bench;
  admit(additions(), bench.catalogue);
  bench.workers.jobs = 3;
  std::string values;
  for (const std::string& fault : faults) values += '"' + fault + "\", ";
  overrides.insert(overrides.end(), {"trials=2", "stop.error=1e-4", "stop.iterations=300"});
  bench.run(overrides);
  const std::vector<CsvRow> sound = bench.rows();
  overrides.push_back("sweep." + path + "=[" + values + "\"none\"]");
  bench.run(overrides);

  const std::vector<CsvRow> rows = bench.rows();
  REQUIRE(rows.size() == sound.size() * (faults.size() + 1));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const CsvRow& row = rows[i];
    const std::string& fault = row.at(path);
    const bool spared = path.starts_with("algorithms") && row.at("type") != "fragile";
    CAPTURE(fault);
    if (fault == "none" || spared) {
      CHECK(row.at("status") != "failed");
      CHECK(row.at("error") == sound[i % sound.size()].at("error"));
    } else {
      CHECK(row.at("status") == "failed");
      check_mentions(row.at("reason"), {fault == "int" ? "unknown type" : "fault in " + fault});
    }
  }
}

TEST_CASE("a simulation tunes a method, finds the mean and counts what it took") {
  Simulation simulation = ring_of_four();
  simulation.set("network", R"({"latency": "3ms"})").set("record.estimates", "true");
  simulation.set("stop.error", "1e-16");
  const RunSummary summary = simulation.run("admm");
  CHECK(summary.status == Status::converged);
  CHECK(summary.edges == 4);
  REQUIRE(summary.estimates.size() == 4);
  for (const double estimate : summary.estimates) CHECK(std::abs(estimate - 4) < 1e-7);
  CHECK(summary.last.traffic.messages == 8 * summary.last.iterations);
  CHECK(summary.last.time == 3'000'000 * summary.last.iterations);
  CHECK(summary.transmissions.empty());
  const std::string tuned = R"({"type": "admm", )" + summary.parameters.substr(1);
  CHECK(simulation.run(tuned).last == summary.last);
}

TEST_CASE("a simulation gives the same trial of a study") {
  const ScratchFolder scratch;
  const std::string topology = R"({"type": "random", "nodes": 8, "edges": 12})";
  const std::string problem =
      R"({"type": "average", "data": {"type": "synthetic", "dimension": 2}})";
  const std::string file =
      scratch.write("study.json", R"({"trials": 3, "algorithms": ["extra"], "topology": )" +
                                      topology + R"(, "problem": )" + problem + "}");
  CHECK(run_study(file, scratch.path() / "out") == 0);
  CHECK(std::filesystem::exists(scratch.path() / "out/report.html") == report_available());

  Simulation simulation;
  simulation.set("topology", topology).set("problem", problem);
  const std::vector<CsvRow> rows = read_rows(scratch.path() / "out/runs.csv");
  REQUIRE(rows.size() == 3);
  for (const CsvRow& row : rows) {
    const RunSummary summary = simulation.run("extra", std::stoi(row.at("trial")));
    CHECK(summary.last.error == std::stod(row.at("error")));
    CHECK(summary.last.time == std::llround(1e9 * std::stod(row.at("time_s"))));
  }
}

TEST_CASE("a simulation refuses what a scenario would, and the keys of a study") {
  check_refusal([] { Simulation().run("admm"); }, {"topology", "missing"});
  check_refusal([] { ring_of_four().run("amdm"); }, {"amdm", "admm"});
  check_refusal([] { ring_of_four().run("admm", -1); }, {"trial", "-1"});
  check_refusal([] { ring_of_four().set("network.latency", "5").run("admm"); },
                {"network.latency"});
  check_refusal([] { ring_of_four().set("netwrok", "{}").run("admm"); }, {"netwrok", "network"});
  check_refusal([] { ring_of_four().set("network", "{"); }, {"network"});
  check_refusal([] { ring_of_four().set("network.sync", "async").run("admm"); }, {"async"});
  check_refusal([] { ring_of_four().set("trials", "5"); }, {"trials", "run_study"});
}

TEST_CASE("a simulation runs the program's own method") {
  Simulation simulation = ring_of_four(additions());
  simulation.set("record.estimates", "true").set("stop.iterations", "4");
  // A step of 1 takes the token to the point of the node that it visits.
  const RunSummary summary =
      simulation.run(R"({"type": "fragile", "step": 1, "walk": [0, 1, 2, 3]})");
  CHECK(summary.estimates == std::vector<double>{1, 2, 4, 9});
  const RunSummary failed = simulation.run(R"({"type": "fragile", "step": 1, "fault": "visit"})");
  CHECK(failed.status == Status::failed);
  CHECK(failed.reason == "fault in visit");
}

TEST_CASE("an exception in a method fails only its runs") {
  check_faults_are_contained("algorithms.fragile.fault", {"needs", "make", "visit", "int"},
                             {R"(algorithms=["fragile", "admm"])"});
}

TEST_CASE("an exception in a cost fails only its runs") {
  check_faults_are_contained("problem.fault", {"make", "use"},
                             {"problem.type=squares", R"(algorithms=["admm"])"});
}

TEST_CASE("an exception in a law fails only its runs") {
  for (const std::string key : {"network.delay", "network.latency", "network.compute"}) {
    CAPTURE(key);
    check_faults_are_contained(key + ".fault", {"make", "use"},
                               {key + "=flat", R"(algorithms=["admm", "walk_admm"])"});
  }
}

TEST_CASE("a cost or a law may refuse its settings") {
  Workbench bench;
  admit(additions(), bench.catalogue);
  bench.check_refused({"problem.type=squares", "problem.fault=refuse"},
                      {"problem.fault", "not this one"});
  bench.check_refused({"network.delay=flat", "network.delay.fault=refuse"},
                      {"network.delay.fault", "not this one"});
}

TEST_CASE("an addition shadows a built-in that is newer than the first release, once") {
  Workbench bench;
  Catalogue& catalogue = bench.catalogue;
  // Built-ins to come, which could not run.
  catalogue.methods.push_back({.declaration = {"Fragile"}});
  catalogue.losses.push_back({.declaration = {"squares"}});
  catalogue.laws.push_back({.declaration = {"flat"}});
  const std::size_t methods = catalogue.methods.size();
  const Notes notes = admit(additions(), catalogue);
  REQUIRE(notes.size() == 3);
  CHECK(notes[0].starts_with("method \"fragile\" is used in place of the built-in"));
  CHECK(notes[1].starts_with("cost \"squares\" is used in place"));
  CHECK(notes[2].starts_with("delay law \"flat\" is used in place"));
  CHECK(catalogue.methods.size() == methods);
  CHECK(static_cast<bool>(catalogue.methods.back().make));
  REQUIRE(catalogue.losses.size() == 1);
  CHECK(static_cast<bool>(catalogue.losses[0].make));
  REQUIRE(catalogue.laws.size() == 1);
  CHECK(static_cast<bool>(catalogue.laws[0].make));

  const auto check_clash = [&](auto addition) {
    Registry second;
    second.add(std::move(addition));
    check_refusal([&] { admit(second, catalogue); }, {"already"});
  };
  check_clash(token_method<Fragile>());
  check_clash(squares);
  check_clash(flat);
}

TEST_CASE(
    "a name that nothing has comes without a note, and every built-in method is either "
    "reserved or shadowed") {
  Catalogue catalogue = built_in_catalogue();
  CHECK(admit(additions(), catalogue).empty());
  int reserved = 0;
  for (const Method& built_in : built_in_catalogue().methods) {
    Method own = token_method<Fragile>();
    own.declaration.name = built_in.declaration.name;
    Registry registry;
    registry.add(own);
    try {
      const RunSummary summary =
          ring_of_four(registry).set("stop.iterations", "5").run(own.declaration.name);
      CHECK(summary.parameters.find("fault") != std::string::npos);
      CHECK(std::ranges::any_of(summary.notes, [](const std::string& note) {
        return note.find("in place of the built-in") != std::string::npos;
      }));
    } catch (const InputError& error) {
      CHECK(std::string(error.what()).find("already") != std::string::npos);
      ++reserved;
    }
  }
  CHECK(reserved == 19);
}

TEST_CASE("a declaration that could not be used is refused by name") {
  const auto check_refused = [](auto addition, Declaration declaration,
                                std::initializer_list<std::string_view> parts) {
    addition.declaration = std::move(declaration);
    Registry registry;
    registry.add(std::move(addition));
    check_refusal([&] { const Simulation simulation(registry); }, parts);
  };
  const Method method = token_method<Fragile>();
  const auto number = [](const char* name) { return parameter(name, types::positive(), ""); };
  check_refused(method, {"ADMM"}, {"method \"ADMM\"", "already"});
  check_refused(squares, {"lasso"}, {"cost \"lasso\"", "already"});
  check_refused(flat, {"pareto"}, {"delay law \"pareto\"", "already"});
  check_refused(method, {"a.b"}, {"a.b", "letters"});
  check_refused(method, {"a", "", {number("label")}}, {"\"label\"", "already"});
  check_refused(method, {"a", "", {number("b"), number("B")}}, {"\"B\"", "already"});
  check_refused(method, {"a", "", {number("b").or_else(-1)}}, {"default", "-1"});
  check_refused(method, {"a", "", {number("b").tuned({})}}, {"\"b\"", "start"});
  check_refused(squares, {"a", "", {number("l2")}}, {"l2", "every problem"});
  check_refused(DelayLaw{}, {"a"}, {"no function"});
}

}  // namespace
}  // namespace consensim::testing
