#include <algorithm>
#include <cmath>
#include <map>

#include <consensim/core/problems/sampling/sampling.hpp>

#include "examples.hpp"
#include "support/files.hpp"

namespace consensim::testing {
namespace {

using Kind = Sampling::Kind;

// Every way of holding rows, with every sort of loss. Nodes have 6 or 7 rows, or some 250.
std::vector<std::shared_ptr<const Problem>> problems_with_rows() {
  const ScratchFolder folder;
  const std::string small = folder.write("small", libsvm_text(13, 5, 3, 3));
  const std::string large = folder.write("large", libsvm_text(501, 210, 3, 3));
  std::vector<std::shared_ptr<const Problem>> all;
  for (const char* type : {"least_squares", "softmax", "bowl"}) {
    const std::string keys = std::string("'l2': 0.3, 'weight': 'mean', 'type': '") + type + "'";
    all.push_back(file_problem(small, keys, "", 2));
    all.push_back(file_problem(large, keys, type[0] == 'l' ? "" : "'standardize': true", 2));
  }
  all.push_back(file_problem(large, "'type': 'logistic', 'weight': 2", "'positive': 1", 2));
  return all;
}

Rows points_for(const Problem& problem, int count) {
  Rows points(count, problem.dimension());
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < problem.dimension(); ++j) points[i][j] = Stream(i).uniform(j) - 0.5;
  }
  return points;
}

TEST_CASE("every estimate is unbiased, whatever the earlier calls have left") {
  for (const auto& problem : problems_with_rows()) {
    Rows points = points_for(*problem, 5);
    Vector exact = points[2], estimate = points[3], direction = points[4];
    const Work all_rows = problem->costs()->gradient(1, points.data(0), exact.data());
    for (const Kind kind : {Kind::minibatch, Kind::saga, Kind::svrg}) {
      INFO("dimension ", problem->dimension(), ", kind ", static_cast<int>(kind));
      const auto costs = problem->sampled_costs({kind, all_rows.gradient_rows / 3, 0.1}, Stream(3));
      constexpr int draws = 200;
      double sum = 0;
      double squares = 0;
      for (int draw = 0; draw < draws; ++draw) {
        costs->gradient(1, points.data(1), estimate.data());
        costs->gradient(1, points.data(0), estimate.data());
        const double miss = dot(estimate - exact, direction);
        sum += miss;
        squares += miss * miss;
      }
      CHECK(squares > 1e-10);
      CHECK(std::abs(sum) < 4 * std::sqrt(squares));
    }
  }
}

TEST_CASE(
    "a batch of all rows is the gradient, and SAGA's and SVRG's noise dies at a fixed point") {
  for (const auto& problem : problems_with_rows()) {
    Rows points = points_for(*problem, 3);
    const Work full = problem->costs()->gradient(0, points.data(0), points.data(1));
    for (const Kind kind : {Kind::minibatch, Kind::saga, Kind::svrg}) {
      const auto all = problem->sampled_costs({kind, 1000}, Stream());
      CHECK(all->gradient(0, points.data(0), points.data(2)) == full);
      CHECK(numbers_of(points[2]) == numbers_of(points[1]));
      if (kind == Kind::minibatch) continue;
      const auto most = problem->sampled_costs({kind, full.gradient_rows - 1, 0}, Stream());
      Work last;
      for (int call = 0; call < 8; ++call) last = most->gradient(0, points.data(0), points.data(2));
      check_close(points[2], numbers_of(points[1]), 1e-11);
      CHECK(last.gradient_rows == (kind == Kind::svrg ? 2 : 1) * (full.gradient_rows - 1));
    }
  }
}

// Row i is the i-th unit vector with the target -1, so that the gradient at 0 shows the batch.
TEST_CASE("batches are equally likely, and depend on the node and the call alone") {
  const std::string node =
      "{'features': [[1,0,0,0], [0,1,0,0], [0,0,1,0], [0,0,0,1]], 'targets': [-1,-1,-1,-1]}";
  const auto problem = inline_problem("least_squares", node + ", " + node);
  Rows vectors(2, 4);
  const auto next = [&](Costs& costs, NodeId id) {
    const Work work = costs.gradient(id, vectors.data(0), vectors.data(1));
    CHECK(work.gradient_rows == 2);
    return numbers_of(vectors[1]);
  };
  const auto alone = problem->sampled_costs({Kind::minibatch, 2}, Stream(5));
  const auto mixed = problem->sampled_costs({Kind::minibatch, 2}, Stream(5));
  std::map<Numbers, int> counts;
  int alike = 0;
  for (int call = 0; call < 1200; ++call) {
    const Numbers batch = next(*alone, 1);
    alike += next(*mixed, 0) == batch ? 1 : 0;
    CHECK(next(*mixed, 1) == batch);
    CHECK(std::ranges::count(batch, 2.0) == 2);
    ++counts[batch];
  }
  CHECK(counts.size() == 6);
  for (const auto& [batch, count] : counts) CHECK(std::abs(count - 200) < 52);
  CHECK(std::abs(alike - 200) < 52);
  // SAGA's store starts at 0, so its first estimate is the minibatch's.
  CHECK(next(*problem->sampled_costs({Kind::saga, 2}, Stream(5)), 0) ==
        next(*problem->sampled_costs({Kind::minibatch, 2}, Stream(5)), 0));
}

TEST_CASE("SVRG's snapshot moves at the first call, and then with the given chance") {
  const auto problem =
      problem_of(json("{'type': 'logistic', 'data': {'type': 'synthetic', 'samples': 10}}"), 1);
  Rows vectors(2, 10);
  for (const std::optional<double> refresh : {std::optional<double>(), std::optional(0.5)}) {
    const auto costs = problem->sampled_costs({Kind::svrg, 2, refresh}, Stream());
    const auto rows = [&] {
      return costs->gradient(0, vectors.data(0), vectors.data(1)).gradient_rows;
    };
    CHECK(rows() == 10);
    int moves = 0;
    for (int call = 0; call < 2000; ++call) moves += rows() == 10 ? 1 : 0;
    CHECK(std::abs(moves - 2000 * refresh.value_or(0.2)) < 90);
  }
}

TEST_CASE("SAGA's memory is a number for each row and class of a linear model") {
  const ProblemPlan plan = plan_of(
      json("{'type': 'softmax', 'data': {'type': 'synthetic', 'samples': 10000, 'classes': 5}}"),
      4);
  CHECK(plan.sampling_bytes({Kind::saga}) == doctest::Approx(8.0 * 40000 * 5).epsilon(0.01));
}

}  // namespace
}  // namespace consensim::testing
