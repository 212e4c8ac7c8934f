#include "examples.hpp"

#include <algorithm>
#include <cmath>

namespace consensim::testing {
namespace {

Loss huber(const Settings& problem) {
  const double width = problem["width"].real();
  return {[width](double prediction, double target) {
            const double miss = prediction - target;
            const double slope = std::clamp(miss, -width, width);
            return LossAt{slope * (miss - slope / 2), slope, slope == miss ? 1.0 : 0.0};
          },
          1};
}

Loss poisson(const Settings& /*problem*/) {
  return {[](double prediction, double count) {
            const double rate = std::exp(prediction);
            return LossAt{rate - count * prediction, rate - count, rate};
          },
          std::nullopt, [](double prediction) { return std::round(std::exp(prediction)); }};
}

}  // namespace

const std::vector<CustomLoss>& example_losses() {
  static const std::vector<CustomLoss> losses{
      {{"huber",
        "Huber regression.",
        {parameter("width", types::positive(), "Where the loss turns linear.").or_else(1)}},
       huber},
      {{"poisson", "Poisson regression."}, poisson}};
  return losses;
}

ProblemPlan plan_of(const Value& problem, NodeId nodes) {
  static const Type type = problem_type(example_losses());
  const Value resolved = resolve(problem, type, "problem");
  Notes notes;
  return plan_problem(Settings(resolved, "problem"), nodes, notes, example_losses());
}

std::shared_ptr<const Problem> problem_of(const Value& problem, NodeId nodes, int trial) {
  return plan_of(problem, nodes).make(trial_stream(1, trial));
}

Value json(std::string text) {
  std::ranges::replace(text, '\'', '"');
  return parse_json(text);
}

std::shared_ptr<const Problem> inline_problem(const std::string& type, const std::string& nodes,
                                              const std::string& keys) {
  const Value problem = json("{'type': '" + type + "', " + (keys.empty() ? "" : keys + ", ") +
                             "'data': {'type': 'inline', 'nodes': [" + nodes + "]}}");
  return problem_of(problem, problem["data"]["nodes"].list().size());
}

Rows padded_row(const Numbers& values) {
  Rows row(1, static_cast<int>(values.size()));
  std::ranges::copy(values, row.data());
  return row;
}

Numbers numbers_of(ConstVector vector) { return {vector.data(), vector.data() + vector.size()}; }

void check_close(ConstVector actual, const Numbers& expected, double tolerance) {
  REQUIRE(actual.size() == std::ssize(expected));
  for (int j = 0; j < actual.size(); ++j) {
    CHECK_MESSAGE(std::abs(actual[j] - expected[j]) <= tolerance, "entry ", j, " is off by ",
                  actual[j] - expected[j]);
  }
}

}  // namespace consensim::testing
