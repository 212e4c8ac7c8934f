// Files that are large and sparse enough to be held so, against the same rows written out in full.
#include <algorithm>
#include <cmath>
#include <utility>

#include <consensim/core/activity.hpp>
#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/problems/rows/slices.hpp>

#include "examples.hpp"
#include "support/files.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("sliced products are those of the rows, for any lengths and either size of index") {
  Random random{Stream(4)};
  for (int round = 0; round < 40; ++round) {
    const int columns = round % 10 == 0 ? 70'000 : 1 + static_cast<int>(random.below(400));
    SparseRows rows(columns);
    for (std::uint64_t left = random.below(60); left > 0; --left) {
      const std::uint64_t gap = 1 + random.below(2 + random.below(columns));
      for (std::uint64_t j = random.below(gap); std::cmp_less(j, columns);
           j += 1 + random.below(gap)) {
        rows.set(j, round % 3 == 0 ? 1 : static_cast<double>(random.below(9)) - 4);
      }
      rows.end_row();
    }
    // Whole numbers, so that the order of a sum makes no difference.
    Numbers x(columns), factors(rows.count()), expected(rows.count()), expected_back(columns);
    for (Numbers* numbers : {&x, &factors}) {
      for (double& value : *numbers) value = static_cast<double>(random.below(100));
    }
    for (std::size_t i = 0; i < rows.count(); ++i) {
      for (int k = 0; k < rows[i].size; ++k) {
        expected[i] += rows[i].values[k] * x[rows[i].columns[k]];
        expected_back[rows[i].columns[k]] += rows[i].values[k] * factors[i];
      }
    }
    Numbers product(rows.count()), back(columns);
    problems::Slices(rows).add_product(x.data(), product.data());
    problems::Slices(rows.transposed()).add_product(factors.data(), back.data());
    CHECK(product == expected);
    CHECK(back == expected_back);
  }
}

// The rows of a file as inline nodes, standardised here by the textbook's formula if asked.
Value inline_nodes(const std::string& path, bool standardize, NodeId count) {
  const Value data = resolve(Value::Object{{"type", "file"}, {"path", path}},
                             types::variant({data_file_declaration()}));
  Notes notes;
  const PreparedData read = read_dataset(Settings(data), Targets::numbers, 1, notes);
  REQUIRE(read.sparse);
  std::vector<Numbers> rows;
  while (rows.size() < read.training.targets.size())
    rows.push_back(read.training.features.dense(rows.size()));
  for (std::size_t j = 0; standardize && j < rows[0].size(); ++j) {
    double mean = 0, variance = 0;
    for (const Numbers& row : rows) mean += row[j] / rows.size();
    for (const Numbers& row : rows) variance += std::pow(row[j] - mean, 2) / rows.size();
    for (Numbers& row : rows) row[j] = (row[j] - mean) / std::sqrt(variance);
  }
  Value::List entries(count,
                      Value::Object{{"features", Value::List{}}, {"targets", Value::List{}}});
  for (std::size_t i = 0; i < rows.size(); ++i) {
    entries[i % count]
        .find("features")
        ->list()
        .emplace_back(Value::List(rows[i].begin(), rows[i].end()));
    entries[i % count].find("targets")->list().emplace_back(read.training.targets[i]);
  }
  return Value::Object{{"type", "inline"}, {"nodes", std::move(entries)}};
}

void check_alike(const Problem& sparse, const Problem& dense) {
  const int dimension = dense.dimension();
  Rows vectors(3, dimension);
  const Vector x = vectors[0];
  for (int j = 0; j < dimension; ++j) x[j] = Stream().uniform(j) - 0.5;
  const auto near = [](double value) { return doctest::Approx(value).epsilon(1e-9); };
  CHECK(sparse.optimum_flaw() == dense.optimum_flaw());
  check_close(sparse.optimum(), numbers_of(dense.optimum()), 1e-11);
  CHECK(sparse.objective(x) == near(dense.objective(x)));
  CHECK(sparse.objective_gap(x) == near(dense.objective(x) - dense.objective(dense.optimum())));
  CHECK(sparse.curvature(1).most == near(dense.curvature(1).most));
  sparse.costs()->gradient(1, x.data(), vectors.data(1));
  dense.costs()->gradient(1, x.data(), vectors.data(2));
  check_close(vectors[1], numbers_of(vectors[2]), 1e-10);
  sparse.costs()->solve(2, x.data(), 0.7, vectors.data(1));
  dense.costs()->solve(2, x.data(), 0.7, vectors.data(2));
  check_close(vectors[1], numbers_of(vectors[2]), 1e-11);
}

TEST_CASE("sparse and dense rows give the same costs, solutions and optimum") {
  const ScratchFolder folder;
  const auto compare = [&](const std::string& keys, int classes, int per_row, bool standardize) {
    INFO(keys, standardize ? ", standardised" : "");
    const std::string path = folder.write("rows", libsvm_text(1700, 60, per_row, classes));
    Value dense = json("{" + keys + "}");
    dense.set("data", inline_nodes(path, standardize, 3));
    check_alike(*file_problem(path, keys, standardize ? "'standardize': true" : "", 3),
                *problem_of(dense, 3));
  };
  compare("'type': 'logistic', 'l1': 1", 2, 6, false);
  compare("'type': 'logistic', 'l2': 0.01, 'weight': 'mean'", 2, 6, true);
  compare("'type': 'least_squares'", 9, 8, true);
  compare("'type': 'softmax', 'l2': 1, 'box': [-0.2, 0.3]", 5, 6, false);
  compare("'type': 'softmax', 'l2': 1", 14, 4, true);
}

TEST_CASE("a kept inverse makes solves cheaper and no less exact, whatever is asked next") {
  const ScratchFolder folder;
  const std::string path = folder.write("rows", libsvm_text(1500, 70, 6, 2));
  for (const bool standardize : {false, true}) {
    const auto problem = file_problem(path, "'type': 'logistic', 'l2': 0.1, 'weight': 0.7",
                                      standardize ? "'standardize': true" : "", 2);
    const auto costs = problem->costs();
    Rows vectors(3, problem->dimension());
    Vector x = vectors[0], v = vectors[1], found = vectors[2];
    // Asks for the subproblem whose answer is x.
    const auto solve = [&](Costs& solver, double s) {
      solver.gradient(1, x.data(), v.data());
      v = -(v + s * x);
      const Work work = solver.solve(1, v.data(), s, found.data());
      CHECK(norm(found - x) <= 2e-14 * (1 + norm(x)));
      return work.flops;
    };
    Random random{Stream(5)};
    const auto move = [&](double length) {
      for (int j = 0; j < x.size(); ++j) x[j] += length * (random.uniform() - 0.5);
    };
    for (int call = 0; call < 40; ++call) {
      move(std::pow(0.7, call));
      solve(*costs, 3);
    }
    // Newton-CG, which has to start from the same point.
    const auto fresh = problem->costs();
    solve(*fresh, 3);
    move(1e-6);
    CHECK(2 * solve(*costs, 3) < solve(*fresh, 3));
    for (const double shrink : {1.0, 3.0, 1e-3, 0.0}) {
      x = shrink * x;
      solve(*costs, 3);
    }
    move(1);
    solve(*costs, 50);
  }
}

TEST_CASE("memory follows the non-zeros, also when they are standardised") {
  const ScratchFolder folder;
  Value problem =
      json("{'type': 'logistic', 'l2': 1, 'data': {'type': 'file', 'standardize': true}}");
  problem.find("data")->set("path", folder.write("wide", libsvm_text(2000, 100'000, 4, 2)));
  const ProblemPlan plan = plan_of(problem, 2);
  CHECK(plan.dimension > 99'000);
  CHECK(plan.bytes < 8.0 * 2000 * plan.dimension / 30);
}

TEST_CASE("flaws are found without a square matrix") {
  const ScratchFolder folder;
  // Each pair of rows cancels, so that only those added to them decide.
  std::string balanced;
  for (int row = 0; row < 2000; ++row) {
    balanced += std::to_string(row % 2) + " " + std::to_string(3 + row / 2 % 60) + ":1\n";
  }
  const auto flaw = [&](const std::string& rows, const std::string& keys) {
    return file_problem(folder.write("rows", balanced + rows), keys, "", 2)->optimum_flaw();
  };
  const std::string logistic = "'type': 'logistic'";
  const std::string tied = "1 1:1 2:1\n0 1:1 2:1\n1 1:1 2:1\n";
  CHECK(flaw(tied + "1 1:1\n0 1:1\n", logistic).empty());
  check_mentions(flaw(tied, logistic), {"collinear"});
  check_mentions(flaw(tied, "'type': 'lasso', 'l1': 0.1"), {"collinear"});
  CHECK(flaw(tied, "'type': 'least_squares', 'box': [0, 0.3]").empty());
  check_mentions(flaw(tied + "1 1:2 2:1\n", logistic), {"quasi-separable"});
  check_mentions(flaw("1 1:1\n1 2:1\n0 2:1\n", logistic), {"separable", "some feature"});
}

TEST_CASE("softmax needs a penalty, and says so without looking for the optimum") {
  const Value plain =
      json("{'type': 'softmax', 'data': {'type': 'synthetic', 'dimension': 3, 'noise': 2}}");
  const auto problem = problem_of(plain, 20);
  check_mentions(problem->optimum_flaw(), {"every class", "not unique"});
  const Rows zero(1, 9);
  CHECK(problem->objective(zero[0]) == doctest::Approx(100 * std::log(3.0)));
  CHECK(problem->objective_gap(zero[0]) ==
        doctest::Approx(100 * std::log(3.0) - problem->objective(problem->optimum())));
  Value boxed = plain;
  boxed.set("box", Value::List{-50, 50});
  check_mentions(problem_of(boxed, 20)->optimum_flaw(), {"not unique"});
  Value sparse = plain;
  sparse.set("l1", 0.01);
  CHECK(problem_of(sparse, 20)->optimum_flaw().empty());
}

TEST_CASE("the optimum is found only on request, and once for trials that share their rows") {
  int evaluations = 0;
  const std::vector<CustomLoss> counted{{{"counted"}, [&](const Settings&) {
                                           return Loss{[&](double z, double y) {
                                                         ++evaluations;
                                                         return LossAt{(z - y) * (z - y) / 2, z - y,
                                                                       1};
                                                       },
                                                       1};
                                         }}};
  const ScratchFolder folder;
  Value problem =
      json("{'type': 'counted', 'l2': 1, 'data': {'type': 'file', 'split': 'shuffled'}}");
  problem.find("data")->set("path", folder.write("rows", libsvm_text(500, 210, 3, 4)));
  const auto plan_with = [&](const char* weight) {
    problem.set("weight", json(weight));
    Notes notes;
    return plan_problem(Settings(resolve(problem, problem_type(counted))), 3, notes, counted);
  };
  const ProblemPlan plan = plan_with("1");
  const auto first = plan.make(trial_stream(1, 0));
  CHECK(evaluations == 0);
  const Numbers optimum = numbers_of(first->optimum());
  evaluations = 0;
  CHECK(numbers_of(plan.make(trial_stream(1, 1))->optimum()) == optimum);
  CHECK(evaluations == 0);
  CHECK(numbers_of(plan_with("1").make(trial_stream(1, 2))->optimum()) == optimum);
  // Nodes of 166 and 167 rows weigh them differently.
  const ProblemPlan uneven = plan_with("'mean'");
  CHECK(norm(uneven.make(trial_stream(1, 0))->optimum() -
             uneven.make(trial_stream(1, 1))->optimum()) > 1e-9);
}

TEST_CASE("a step that takes long can be named while it lasts") {
  using namespace std::chrono_literals;
  {
    Activity activity("Reading rows");
    activity.report("half");
    CHECK(Activity::older_than(0ms) == std::vector<std::string>{"Reading rows: half (0 s)"});
    CHECK(Activity::older_than(1h).empty());
  }
  CHECK(Activity::older_than(0ms).empty());
}

}  // namespace
}  // namespace consensim::testing
