#include "examples.hpp"
#include "support/files.hpp"

namespace consensim::testing {
namespace {

// By Taylor's theorem, half as far from the optimum the gradients differ a quarter as much, and the
// objectives an eighth.
void check_second_order(const Problem& real) {
  const Problem* model = real.quadratic_model();
  REQUIRE(model != nullptr);
  CHECK(model->nodes() == real.nodes());
  CHECK(numbers_of(model->optimum()) == numbers_of(real.optimum()));
  Rows vectors(3, real.dimension());
  Vector x = vectors[0], ours = vectors[1], theirs = vectors[2];
  const auto misses = [&](double distance) {
    for (int j = 0; j < x.size(); ++j) x[j] = real.optimum()[j] + distance * Stream().uniform(j);
    CHECK(model->costs()->gradient(1, x.data(), ours.data()) ==
          real.costs()->gradient(1, x.data(), theirs.data()));
    CHECK(model->objective_gap(x) == doctest::Approx(real.objective_gap(x)).scale(0).epsilon(0.02));
    return std::pair(norm(ours - theirs), model->objective(x) - real.objective(x));
  };
  const auto far = misses(1e-3);
  const auto near = misses(5e-4);
  CHECK(far.first / near.first == doctest::Approx(4).epsilon(0.02));
  CHECK(far.second / near.second == doctest::Approx(8).epsilon(0.05));

  // The optimum solves the same subproblem in both.
  if (!real.smooth()) return;
  real.costs()->gradient(1, real.optimum().data(), x.data());
  theirs = -(x + 3 * real.optimum());
  model->costs()->solve(1, theirs.data(), 3, ours.data());
  check_close(ours, numbers_of(real.optimum()), 1e-10);
}

TEST_CASE("quadratic_model agrees with the costs to second order at the optimum") {
  const ScratchFolder folder;
  const std::string path = folder.write("rows", libsvm_text(1700, 60, 6, 2));
  check_second_order(*file_problem(path, "'type': 'logistic', 'l2': 1", "", 3));
  check_second_order(*file_problem(path, "'type': 'logistic', 'l1': 0.001, 'weight': 'mean'",
                                   "'standardize': true", 3));
  check_second_order(*problem_of(json("{'type': 'logistic', 'l2': 1, 'weight': 2, 'data': "
                                      "{'type': 'synthetic', 'dimension': 3, 'samples': 90}}"),
                                 4));
}

TEST_CASE("quadratic_model is null where it does not apply or would be no cheaper") {
  for (const char* problem :
       {"{'type': 'least_squares', 'data': {'type': 'synthetic'}}",
        "{'type': 'geometric_median', 'data': {'type': 'synthetic'}}",
        "{'type': 'softmax', 'l2': 1, 'data': {'type': 'synthetic'}}",
        "{'type': 'logistic', 'data': {'type': 'synthetic', 'noise': 0}}",
        "{'type':'logistic', 'l2':1, 'data': {'type':'synthetic', 'dimension':99, 'samples':2}}"}) {
    INFO(problem);
    CHECK(problem_of(json(problem), 4)->quadratic_model() == nullptr);
  }
}

}  // namespace
}  // namespace consensim::testing
