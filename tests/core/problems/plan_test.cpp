#include <cmath>

#include <consensim/core/numbers/distribution.hpp>

#include "examples.hpp"
#include "support/files.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

Value synthetic(const std::string& type, const std::string& data, const std::string& keys = "") {
  return json("{'type': '" + type + "', " + (keys.empty() ? "" : keys + ", ") +
              "'data': {'type': 'synthetic'" + (data.empty() ? "" : ", " + data) + "}}");
}

Numbers gradient_at_zero(const Problem& problem, NodeId node) {
  Rows vectors(2, problem.dimension());
  problem.costs()->gradient(node, vectors.data(0), vectors.data(1));
  return numbers_of(vectors[1]);
}

TEST_CASE("synthetic data are fixed by the trial") {
  const ProblemPlan plan = plan_of(synthetic("least_squares", "'intercept': true"), 6);
  CHECK(plan.dimension == 11);
  CHECK(plan.random);
  const auto optimum = [&](int trial) {
    return numbers_of(plan.make(trial_stream(1, trial))->optimum());
  };
  CHECK(optimum(0) == optimum(0));
  CHECK(optimum(0) != optimum(1));
  CHECK(!plan_of(synthetic("average", "'point': 2"), 6).random);
  CHECK(plan_of(synthetic("average", "'point': 2", "'l1': {'type': 'exponential', 'mean': 1}"), 6)
            .random);
}

TEST_CASE("a custom loss or law replaces a built-in one of its name") {
  std::vector<CustomLoss> losses{example_losses().front()};
  losses[0].declaration.name = "Lasso";
  const Type costs = problem_type(losses);
  CHECK(costs.variants.size() == problem_type({}).variants.size());
  const Value settings = resolve(synthetic("lasso", "", "'width': 2"), costs, "problem");
  Notes notes;
  CHECK(plan_problem(Settings(settings), 2, notes, losses).make(trial_stream(1, 0))->smooth());

  const std::vector<DelayLaw> laws{
      {{"pareto"}, [](const Settings&) -> Quantile { return [](double) { return 7.0; }; }}};
  const Value law = resolve("pareto", distribution_type(Quantity::duration, laws), "delay");
  CHECK(read_distribution(Settings(law), Quantity::duration, notes, laws).median() == 7);
}

TEST_CASE("changing one part of a synthetic problem leaves the others") {
  const auto base = problem_of(synthetic("least_squares", ""), 6);
  const auto relabelled = problem_of(synthetic("least_squares", "'targets': 'random'"), 6);
  CHECK(base->curvature(3).most == relabelled->curvature(3).most);
  CHECK(gradient_at_zero(*base, 3) != gradient_at_zero(*relabelled, 3));
  const auto larger =
      problem_of(synthetic("lasso", "", "'l1': {'type': 'half_normal', 'scale': 1}"), 9);
  CHECK(gradient_at_zero(*base, 3) == gradient_at_zero(*larger, 3));
  CHECK(base->smooth());
  CHECK(!larger->smooth());
}

TEST_CASE("planted targets come from a standard normal truth, with noise of 0.1") {
  const auto fitted = [](const std::string& type, const std::string& data) {
    return padded_row(numbers_of(
        problem_of(synthetic(type, "'dimension': 60, 'samples': 100" + data), 30)->optimum()));
  };
  const Rows truth = fitted("least_squares", ", 'noise': 0");
  CHECK(squared_norm(truth[0]) / 60 == doctest::Approx(1).epsilon(0.3));
  // Each coordinate's error has variance noise^2 / rows.
  const double variance = squared_norm(fitted("least_squares", "")[0] - truth[0]) / 60;
  CHECK(variance * 3000 / 0.01 == doctest::Approx(1).epsilon(0.3));
  const Rows classifier = fitted("logistic", ", 'noise': 2");
  CHECK(dot(classifier[0], truth[0]) > 0.97 * norm(classifier[0]) * norm(truth[0]));
}

TEST_CASE("laws, weights and the intercept enter the costs as declared") {
  const auto quadratic = problem_of(
      synthetic("quadratic", "'dimension': 2, 'curvature': 3, 'linear': 12", "'weight': 2"), 5);
  check_close(quadratic->optimum(), {-2, -2}, 1e-15);
  CHECK(quadratic->curvature(0).least == 12);
  const auto rows = problem_of(
      synthetic("least_squares",
                "'dimension': 1, 'samples': 4, 'features': 2, 'targets': 3, 'intercept': true",
                "'weight': 'mean'"),
      2);
  CHECK(gradient_at_zero(*rows, 1) == Numbers{-6, -3});
  CHECK(rows->curvature(1).least == 0);
  CHECK(rows->curvature(1).most == doctest::Approx(5));
}

TEST_CASE("of two inline classes the greater is +1") {
  const auto problem = inline_problem(
      "logistic",
      "{'features': [[1], [1]], 'targets': [4, 2]}, {'features': [[1]], 'targets': [4]}");
  check_close(problem->optimum(), {std::log(2.0)}, 1e-15);
}

TEST_CASE("a custom loss gets its parameters and plants its own targets") {
  const auto counts = inline_problem("poisson", "{'features': [[1], [1]], 'targets': [300, 500]}");
  check_close(counts->optimum(), {std::log(400.0)}, 1e-14);
  CHECK(counts->curvature(0).most == doctest::Approx(800));
  CHECK(
      problem_of(synthetic("poisson", "'dimension': 2, 'samples': 50"), 4)->optimum_flaw().empty());

  std::vector<CustomLoss> clash = example_losses();
  clash[0].declaration.parameters[0].name = "l2";
  check_refusal([&] { problem_type(clash); }, {"huber", "l2"});
}

TEST_CASE("a node's point from a file is the mean of its rows") {
  const ScratchFolder folder;
  Value problem = json("{'type': 'average', 'data': {'type': 'file'}}");
  Value& data = *problem.find("data");
  data.set("path", folder.write("points.csv", "x,y\n1,10\n5,20\n3,30\n"));
  CHECK(!plan_of(problem, 2).random);
  CHECK(gradient_at_zero(*problem_of(problem, 2), 0) == Numbers{-2, -20});
  check_close(problem_of(problem, 2)->optimum(), {3.5, 20}, 0);
  data.set("split", "shuffled");
  CHECK(plan_of(problem, 2).random);
  data.set("target", "y");
  check_refusal([&] { plan_of(problem, 2); }, {"problem.data.target", "ignore"});
}

TEST_CASE("a subproblem with no single solution fails rather than guesses") {
  for (const char* type : {"least_squares", "logistic", "geometric_median"}) {
    const auto problem = problem_of(Value::Object{{"type", type}, {"data", "synthetic"}}, 9);
    Rows vectors(2, problem->dimension());
    CHECK_THROWS_AS(problem->costs()->solve(0, vectors.data(0), 0, vectors.data(1)), SolverError);
  }
}

TEST_CASE("bad problems are refused by key") {
  const auto refuses = [](const Value& problem, std::initializer_list<std::string_view> parts) {
    check_refusal([&] { problem_of(problem, 3); }, parts);
  };
  const std::string normal = "{'type': 'normal', 'mean': 1, 'stddev': 1}";
  refuses(json("'least_squares'"), {"problem.data", "missing"});
  refuses(synthetic("lasso", ""), {"problem.l1", "missing"});
  refuses(synthetic("lasso", "", "'l1': [1, 2]"), {"problem.l1", "2 numbers", "3 nodes"});
  refuses(synthetic("lasso", "", "'l1': " + normal), {"problem.l1", "negative"});
  refuses(synthetic("quadratic", "'curvature': " + normal), {"problem.data.curvature", "negative"});
  refuses(synthetic("average", "", "'box': [1, 0]"), {"problem.box", "low end"});
  refuses(synthetic("average", "'samples': 2"), {"problem.data.samples", "unknown key"});
  refuses(synthetic("logistic", "'targets': 'random', 'noise': 1"),
          {"problem.data.noise", "planted"});
  refuses(synthetic("least_squares", "'features': 1e200"), {"problem.data", "too large"});
  refuses(synthetic("least_squares", "'dimension': 10000, 'samples': 1e8"), {"problem", "memory"});
  refuses(json("{'type': 'quadratic', 'data': {'type': 'file'}}"), {"problem.data.type"});
  refuses(json("{'type': 'average', 'data': {'type': 'inline', 'nodes': [{'point': [1]}]}}"),
          {"problem.data.nodes", "3 nodes"});

  check_refusal([] { inline_problem("average", "{'point': [1]}, {'point': [1, 2]}"); },
                {"problem.data.nodes[1].point", "2 numbers"});
  check_refusal([] { inline_problem("least_squares", "{'features': [[1]], 'targets': [1, 2]}"); },
                {"problem.data.nodes[0].targets", "2 numbers"});
  check_refusal(
      [] { inline_problem("logistic", "{'features': [[1], [1], [1]], 'targets': [1, 2, 3]}"); },
      {"problem.data.nodes", "3 different"});
}

}  // namespace
}  // namespace consensim::testing
