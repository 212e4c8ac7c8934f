#include <algorithm>
#include <cmath>

#include "examples.hpp"
#include "support/files.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

TEST_CASE("optima agree with the reference vectors") {
  const Value cases = parse_json(read_file(source_path("tests/vectors.json")));
  for (const Value& one : cases.list()) {
    INFO(one["name"].text());
    const Value& settings = one["scenario"]["problem"];
    const auto problem = problem_of(settings, settings["data"]["nodes"].list().size());
    CHECK(problem->optimum_flaw().empty());
    check_close(problem->optimum(), Settings(one["optimum"]).reals(), 1e-13);
    CHECK(problem->objective_gap(problem->optimum()) == 0);
  }
}

TEST_CASE("a geometric median may sit exactly on a data point") {
  const auto obtuse = inline_problem(
      "geometric_median", "{'point': [1, 1.1]}, {'point': [-3, 1]}, {'point': [9, 0.3]}");
  CHECK(numbers_of(obtuse->optimum()) == Numbers{1, 1.1});
  CHECK(obtuse->optimum_flaw().empty());
  const auto repeated =
      inline_problem("geometric_median",
                     "{'point': [5, 5]}, {'point': [0, 1]}, {'point': [5, 5]}, {'point': [1, 0]}");
  CHECK(numbers_of(repeated->optimum()) == Numbers{5, 5});
  const auto same = inline_problem("geometric_median", "{'point': [2, 3]}, {'point': [2, 3]}");
  CHECK(numbers_of(same->optimum()) == Numbers{2, 3});
  CHECK(same->optimum_flaw().empty());
}

TEST_CASE("a geometric median leaves a data point that is not optimal") {
  // The mean is the first point. By symmetry the median is on the axis, where it sees the two
  // points off the axis at 60 degrees to it.
  const auto problem = inline_problem("geometric_median",
                                      "{'point': [0, 0]}, {'point': [1, 1]}, {'point': [1, -1]}, "
                                      "{'point': [3, 0]}, {'point': [-5, 0]}");
  check_close(problem->optimum(), {1 - 1 / std::sqrt(3.0), 0}, 1e-14);
}

TEST_CASE("the median of four points that are nearly in a line is where the diagonals cross") {
  const auto problem = inline_problem("geometric_median",
                                      "{'point': [-9, 0]}, {'point': [0, -0.01]}, "
                                      "{'point': [4, 0.03]}, {'point': [30, 0]}");
  CHECK(problem->optimum_flaw().empty());
  check_close(problem->optimum(), {1, 0}, 1e-9);
}

TEST_CASE("collinear points have one median if they are odd in number") {
  const std::string four =
      "{'point': [0, 1]}, {'point': [1, 3]}, {'point': [3, 7]}, {'point': [90, 181]}";
  const auto even = inline_problem("geometric_median", four);
  check_mentions(even->optimum_flaw(), {"collinear", "not unique"});
  CHECK(even->objective_gap(padded_row({2, 5})[0]) < 1e-13);
  CHECK(even->objective_gap(padded_row({4, 9})[0]) == doctest::Approx(2 * std::sqrt(5.0)));
  CHECK(inline_problem("geometric_median", four, "'l2': 0.01")->optimum_flaw().empty());
  CHECK(inline_problem("geometric_median", four, "'l1': 0.01")->optimum_flaw().empty());
  const auto odd = inline_problem("geometric_median", four + ", {'point': [5, 11]}");
  CHECK(odd->optimum_flaw().empty());
  CHECK(numbers_of(odd->optimum()) == Numbers{3, 7});

  const Value line =
      json("{'type': 'geometric_median', 'data': {'type': 'synthetic', 'dimension': 1}}");
  CHECK(problem_of(line, 1001)->optimum_flaw().empty());
  CHECK(!problem_of(line, 1000)->optimum_flaw().empty());
}

TEST_CASE("an optimum that is 0 but for rounding is exactly 0") {
  const std::string points = "{'point': [0.1]}, {'point': [0.2]}, {'point': [-0.3]}";
  CHECK(inline_problem("average", points)->optimum()[0] == 0);
  const std::string rows =
      "{'features': [[1], [1]], 'targets': [0.1, 0.2]}, {'features': [[1]], 'targets': [-0.3]}";
  CHECK(inline_problem("least_squares", rows)->optimum()[0] == 0);
  CHECK(inline_problem("lasso", rows + ", {'features': [[1]], 'targets': [3]}", "'l1': 1")
            ->optimum()[0] == 0);
  const auto cross = inline_problem(
      "geometric_median",
      "{'point': [0.1, 0.3]}, {'point': [-0.2, -0.6]}, {'point': [7, -1]}, {'point': [-0.7, 0.1]}");
  CHECK(squared_norm(cross->optimum()) == 0);
  CHECK(inline_problem("average", "{'point': [1e-25]}, {'point': [3e-25]}")->optimum()[0] > 0);
}

TEST_CASE("collinear features are a flaw only where they leave a choice") {
  const std::string twice =
      "{'features': [[1, 2], [2, 4]], 'targets': [3, 5]}, {'features': [[1, 2]], 'targets': [5]}";
  const auto plain = inline_problem("least_squares", twice);
  check_mentions(plain->optimum_flaw(), {"collinear", "not unique"});
  CHECK(plain->objective_gap(padded_row({5, -1})[0]) < 1e-13);
  CHECK(plain->objective_gap(padded_row({0, 0})[0]) == doctest::Approx(27));
  check_mentions(inline_problem("least_squares", twice, "'box': [0, 9]")->optimum_flaw(),
                 {"collinear"});

  const auto unique = [&](const std::string& keys, const Numbers& expected) {
    INFO(keys);
    const auto problem = inline_problem("least_squares", twice, keys);
    CHECK(problem->optimum_flaw().empty());
    check_close(problem->optimum(), expected, 1e-13);
  };
  unique("'l2': 3", {0.5, 1});
  unique("'l1': 6", {0, 1});  // the larger column is cheaper
  unique("'box': [0, 0.5]", {0.5, 0.5});
  unique("'box': [0, 1]", {1, 1});  // the line of best fits touches a corner

  const std::string equal = "{'features': [[1, 1], [2, 2]], 'targets': [3, 5]}";
  check_mentions(inline_problem("lasso", equal, "'l1': 1")->optimum_flaw(), {"collinear"});
  CHECK(inline_problem("lasso", equal, "'l1': 20")->optimum_flaw().empty());
  const std::string unused = "{'features': [[1, 0], [2, 0]], 'targets': [3, 5]}";
  check_mentions(inline_problem("least_squares", unused)->optimum_flaw(), {"collinear"});
  CHECK(inline_problem("lasso", unused, "'l1': 1")->optimum_flaw().empty());
}

TEST_CASE("features of very different sizes are not taken for collinear") {
  const auto problem = inline_problem(
      "least_squares", "{'features': [[1e9, 1e-9], [1e9, -1e-9]], 'targets': [3, 1]}");
  CHECK(problem->optimum_flaw().empty());
  CHECK(problem->optimum()[0] * 1e9 == doctest::Approx(2).epsilon(1e-14));
  CHECK(problem->optimum()[1] / 1e9 == doctest::Approx(1).epsilon(1e-14));
}

TEST_CASE("more features than rows need l1 or l2") {
  Value wide = json(
      "{'type': 'least_squares', 'data': {'type': 'synthetic', 'dimension': 200, 'samples': 4}}");
  check_mentions(problem_of(wide, 10)->optimum_flaw(), {"collinear", "more of them than rows"});
  wide.set("l1", 0.01);
  const auto lasso = problem_of(wide, 10);
  CHECK(lasso->optimum_flaw().empty());
  CHECK(std::ranges::count(numbers_of(lasso->optimum()), 0.0) >= 160);
}

TEST_CASE("separable classes are a flaw, and the gap is measured from the infimum") {
  const std::string parted = "{'features': [[1, 2], [2, 1], [-1, -1]], 'targets': [1, 1, 0]}";
  const auto separable = inline_problem("logistic", parted);
  check_mentions(separable->optimum_flaw(), {"are separable", "no finite minimiser"});
  CHECK(separable->objective_gap(padded_row({0, 0})[0]) == doctest::Approx(3 * std::log(2.0)));
  CHECK(separable->objective_gap(padded_row({500, 500})[0]) < 1e-13);
  for (const char* keys : {"'l2': 1e-9", "'l1': 1e-3", "'box': [-2, 2]"}) {
    CHECK(inline_problem("logistic", parted, keys)->optimum_flaw().empty());
  }

  const auto quasi =
      inline_problem("logistic", parted + ", {'features': [[1, -1], [1, -1]], 'targets': [1, 0]}");
  check_mentions(quasi->optimum_flaw(), {"quasi-separable", "no finite minimiser"});
  CHECK(quasi->objective_gap(padded_row({0, 0})[0]) == doctest::Approx(3 * std::log(2.0)));
  CHECK(quasi->objective_gap(padded_row({500, 500})[0]) < 1e-12);

  const auto outlier =
      inline_problem("logistic", "{'features': [[1], [1], [1], [1e6]], 'targets': [1, 1, 0, 1]}");
  CHECK(outlier->optimum_flaw().empty());
  check_close(outlier->optimum(), {std::log(2.0)}, 1e-15);
}

TEST_CASE("costs with no curvature are bounded by l1 or a box, or refused") {
  const std::string linear = "{'curvature': 0, 'linear': [2, -1]}";
  CHECK(numbers_of(inline_problem("quadratic", linear, "'box': [-1, 3]")->optimum()) ==
        Numbers{-1, 3});
  CHECK(inline_problem("quadratic", linear, "'l1': 3")->optimum_flaw().empty());
  check_mentions(inline_problem("quadratic", linear, "'l1': 2")->optimum_flaw(), {"not unique"});
  check_refusal([&] { inline_problem("quadratic", linear); }, {"without end", "l2"});
  const std::string far_apart = "{'features': [[1], [1]], 'targets': [0, 10]}";
  check_mentions(inline_problem("huber", far_apart)->optimum_flaw(), {"flat"});
  check_close(inline_problem("huber", far_apart, "'width': 6")->optimum(), {5}, 1e-14);
}

TEST_CASE("the gap stays accurate far below the rounding of the objective") {
  for (const char* type : {"least_squares", "logistic", "average", "geometric_median"}) {
    INFO(std::string(type));
    const auto problem =
        problem_of(Value::Object{{"type", type}, {"l2", 0.1}, {"data", "synthetic"}}, 20);
    const auto gap_at = [&](double offset) {
      Numbers x = numbers_of(problem->optimum());
      x[0] += offset;
      return problem->objective_gap(padded_row(x)[0]) / (offset * offset);
    };
    CHECK(gap_at(1e-11) == doctest::Approx(gap_at(1e-4)).epsilon(1e-3));
  }
}

std::shared_ptr<const Problem> from_file(const std::string& path, const std::string& keys,
                                         const std::string& data_keys = "") {
  return file_problem(path, keys, data_keys, 11);
}

// The expected values solve the normal equations, or Newton's, in 60-digit arithmetic.
TEST_CASE("optima of public data sets") {
  if (const auto path = public_data("datasets/housing_scale")) {
    check_close(from_file(*path, "'type': 'least_squares'")->optimum(),
                {-13.296702234430434, 1.9538368370158017, -0.7230941150028828, 0.43709645047653756,
                 -5.994006752537794, 9.098917357145565, 0.5148362496018097, -10.927793131422613,
                 4.488706202307079, -2.4909916044921263, -4.626130171802229, 2.2516160707054182,
                 -9.88110947147134},
                1e-13);
  }
  if (const auto path = public_data("datasets/winequality-red.csv")) {
    check_close(
        from_file(*path, "'type': 'least_squares'", "'intercept': true")->optimum(),
        {0.024990552671672724, -1.0835902586934352, -0.18256394841071427, 0.016331269765476074,
         -1.874225158099151, 0.00436133330909663, -0.003264579703068562, -17.881163832495925,
         -0.4136531438217558, 0.9163344127211284, 0.27619769922688353, 21.965208449448543},
        1e-11);
  }
  if (const auto path = public_data("datasets/heart_scale")) {
    check_close(from_file(*path, "'type': 'logistic'")->optimum(),
                {0.3276909660811037, 0.7700187101016147, 1.297114473588718, 1.0006433808073298,
                 0.08914818994773989, -0.5778173187431411, 0.36296545721281304, -0.8221283652930581,
                 0.361777500857194, 0.08982252973487022, 0.6115775878643204, 1.3458527186948177,
                 0.6896131639247332},
                1e-13);
  }
}

// The length of the coefficients and their product with cos(j), from scikit-learn 1.2's newton-cg
// with C = 1/11, no intercept and a tolerance of 1e-10. On news20 its line search gives up far from
// the optimum, so those are from its liblinear, which stops at a gradient of 3e-5.
TEST_CASE("optima of large public data sets agree with scikit-learn's") {
  const auto check = [](const std::string& name, const std::string& type,
                        const std::string& data_keys, double length, double product,
                        double tolerance = 1e-7) {
    const auto path = public_data("datasets/" + name);
    if (!path) return;
    INFO(name);
    const auto problem = from_file(*path, "'l2': 1, 'type': '" + type + "'", data_keys);
    const ConstVector best = problem->optimum();
    double sum = 0;
    for (int j = 0; j < best.size(); ++j) sum += best[j] * std::cos(j);
    CHECK(norm(best) == doctest::Approx(length).epsilon(tolerance));
    CHECK(sum == doctest::Approx(product).epsilon(tolerance));
  };
  check("a9a", "logistic", "", 4.606152306, 0.7249555121);
  check("w8a", "logistic", "", 12.00811558, 0.3701287456);
  check("news20.bz2", "logistic", "'positive': [11, 12, 13, 14, 15, 16, 17, 18, 19, 20]",
        11.77732003, 8.489664768, 1e-5);
  check("digits.csv.gz", "softmax", "", 2.766267141, 6.536743988);
}

// With v = -gradient - s x at the optimum, every node's solution is the optimum itself.
void check_fixed_point(const Problem& problem) {
  CHECK(problem.optimum_flaw().empty());
  const ConstVector best = problem.optimum();
  Rows vectors(2, problem.dimension());
  for (const double s : {1e-6, 1.0, 1e6}) {
    const auto costs = problem.costs();
    for (NodeId node = 0; node < problem.nodes(); node += 5) {
      costs->solve(node, best.data(), s, vectors.data(1));  // a poor warm start
      costs->gradient(node, best.data(), vectors.data(0));
      vectors[0] = -(vectors[0] + s * best);
      costs->solve(node, vectors.data(0), s, vectors.data(1));
      CHECK(norm(vectors[1] - best) < 1e-8 * norm(best));
    }
  }
}

TEST_CASE("unscaled and separable public data sets") {
  if (const auto path = public_data("datasets/wdbc.csv")) {
    const std::string data = "'target': 'Diagnosis', 'ignore': ['ID'], 'intercept': true";
    check_fixed_point(*from_file(*path, "'type': 'logistic', 'l2': 0.01", data));
    check_mentions(from_file(*path, "'type': 'logistic'", data)->optimum_flaw(), {"separable"});
  }
  if (const auto path = public_data("datasets/winequality-red.csv")) {
    check_fixed_point(*from_file(*path, "'type': 'least_squares'", "'intercept': true"));
  }
  if (const auto path = public_data("datasets/agaricus.txt.test")) {
    check_fixed_point(*from_file(*path, "'type': 'logistic', 'l2': 0.01"));
    check_mentions(from_file(*path, "'type': 'logistic'")->optimum_flaw(), {"separable"});
    check_mentions(from_file(*path, "'type': 'least_squares'")->optimum_flaw(), {"collinear"});
  }
}

}  // namespace
}  // namespace consensim::testing
