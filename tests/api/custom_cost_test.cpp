// A general cost, the metrics that need no optimum, and who may sample, through whole studies.
#include <algorithm>
#include <stdexcept>

#include <doctest/doctest.h>

#include <consensim/api/admit.hpp>
#include <consensim/consensim.hpp>

#include "study/workbench.hpp"

namespace consensim::testing {
namespace {

// (x^2 - target)^2 / 4 for each row: two wells, with a hill at 0 that only a start can leave.
Cost two_wells(const Settings& settings, DataSize /*size*/) {
  if (settings["broken"].flag()) throw std::runtime_error("fault in make");
  return {.dimension = 1,
          .evaluate =
              [](const Batch& batch, std::span<const double> x, std::span<double> gradient) {
                double sum = 0;
                for (const Row& row : batch.rows) {
                  const double miss = x[0] * x[0] - row.target;
                  sum += miss * miss / 4;
                  if (!gradient.empty()) gradient[0] += miss * x[0];
                }
                return sum;
              },
          .start = [](Random& random, std::span<double> x) { x[0] = -1 - random.uniform(); },
          .predict = [](const Batch&, std::span<const double> x,
                        std::span<double> out) { std::ranges::fill(out, x[0] * x[0]); }};
}

// A plug-in that had a key of this name before the engine did.
struct OwnGradientKey {
  static Declaration declare() {
    return {"own_key", "", {parameter("gradient", types::real(), "")}};
  }
  struct State {
    Vector x;
  };
  using Token = State;
  explicit OwnGradientKey(const Settings& settings) : step(settings["gradient"].real()) {}
  void visit(Node& node, State state, Token token) const {
    state.x = token.x -= step * node.gradient(token.x);
  }
  double step;
};

struct WellBench : Workbench {
  WellBench() {
    Registry registry;
    registry.add(CustomCost{{"wells", "", {parameter("broken", types::flag(), "").or_else(false)}},
                            two_wells});
    registry.add(token_method<OwnGradientKey>());
    admit(registry, catalogue);
    scratch.write("rows.csv", "1,2\n1,3\n1,4\n1,4\n1,5\n1,6\n");
    scratch.write("test.csv", "1,1\n1,5\n");
  }

  Texts wells(const Texts& more) const {
    Texts all{
        R"(problem={"type": "wells", "data": {"type": "file", "path": "rows.csv", "test": {"path": "test.csv"}}})",
        "topology.nodes=3",
        "stop.metric=gradient_norm",
        "stop.error=1e-20",
        "stop.iterations=5000",
        R"(algorithms=["gradient_tracking"])",
        "record.estimates=true"};
    all.insert(all.end(), more.begin(), more.end());
    return all;
  }
  double number(const std::string& column, const std::string& table = "runs.csv") const {
    return std::stod(rows(table).back().at(column));
  }
};

TEST_CASE("a cost that is not convex is tuned, starts where it says, and is measured") {
  WellBench bench;
  bench.run(bench.wells({R"(record.metrics=["test_error", "objective"])"}));
  CHECK(bench.rows().at(0).at("status") == "converged");
  CHECK(bench.number("x0", "estimates.csv") == doctest::Approx(-2));
  CHECK(bench.number("test_error") == doctest::Approx((9 + 1) / 2.0));
  CHECK(bench.number("objective", "traces.csv") == doctest::Approx((4 + 1 + 1 + 4) / 4.0));

  // The terms pull towards 0 and not towards the start: 6 (x^2 - 4) + 3 l2 = 0.
  bench.run(
      bench.wells({"problem.l2=6",
                   R"(algorithms=[{"type": "extra", "step_size": 0.01, "gradient": "saga"}])"}));
  CHECK(bench.number("x0", "estimates.csv") == doctest::Approx(-1));
  bench.run(bench.wells({"problem.box=[-1.5, 0]", "stop.metric=objective",
                         R"(algorithms=[{"type": "extra", "step_size": 0.01}])"}));
  CHECK(bench.number("x0", "estimates.csv") == doctest::Approx(-1.5));

  bench.run(bench.wells({"problem.broken=true"}));
  CHECK(bench.rows().at(0).at("reason") == "fault in make");
}

TEST_CASE("what needs a solver, an optimum or test rows is refused by name") {
  const WellBench bench;
  bench.check_refused(bench.wells({R"(algorithms=["coca"])"}),
                      {"algorithms[0]", "coca solves", "extra"});
  bench.check_refused(bench.wells({R"(algorithms=["dual_decomposition"])"}),
                      {"dual_decomposition"});
  bench.check(bench.wells({R"(algorithms=[{"type": "walk_admm", "linearized": true}])"}));
  bench.check_refused(bench.wells({"stop.metric=rms"}), {"stop.metric", "optimum", "test_error"});
  bench.check_refused(bench.wells({R"(record.metrics=["objective_gap"])"}),
                      {"record.metrics", "optimum"});
  bench.check_refused({"stop.metric=test_error"}, {"problem.data.test"});
  bench.check_refused({"stop.metric=gradient_norm", "problem.l1=1"}, {"smooth"});
  bench.check_refused({R"(record.metrics=["max", "max"])"}, {"record.metrics[1]", "twice"});
  check_mentions(bench.check({"stop.metric=objective"}).back(), {"stop.error", "default"});
}

TEST_CASE("only methods that take gradients accept the key, and one that declares it keeps it") {
  WellBench bench;
  bench.check_refused({"algorithms.admm.gradient=saga"}, {"admm takes no gradients", "dgd"});
  bench.check_refused({"algorithms.walk_admm.gradient=svrg"}, {"walk_admm takes no gradients"});
  bench.check({"algorithms.walk_admm.gradient=svrg", "algorithms.walk_admm.linearized=true"});
  bench.run({R"(algorithms=[{"type": "own_key", "gradient": 0.01}])", "stop.iterations=10"});
  CHECK(bench.number("gradient_rows") == 40);
}

TEST_CASE("test_error is the share of the rows that the mean estimate gets wrong") {
  WellBench bench;
  bench.scratch.write("classes", "a 1:1\nb 2:1\nc 3:1\na 1:2\nb 2:2\nc 3:2\n");
  bench.scratch.write("held", "a 1:1\nb 2:1 3:0.1\nb 3:1\nd 1:1\n");
  const std::string data =
      R"(problem.data={"type": "file", "path": "classes", "test": {"path": "held"}})";
  Texts settings{data, "problem.type=softmax", "problem.l2=0.1",
                 R"(record.metrics=["test_error"])"};
  bench.run(settings);
  CHECK(bench.number("test_error") == 0.5);
  settings.insert(settings.end(), {"problem.type=logistic", "problem.data.positive=a"});
  bench.run(settings);
  CHECK(bench.number("test_error") == 0.25);
}

}  // namespace
}  // namespace consensim::testing
