#include "examples.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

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

Cost bowl(const Settings& /*problem*/, DataSize data) {
  const auto evaluate = [](const Batch& batch, std::span<const double> x,
                           std::span<double> gradient) {
    double sum = 0;
    for (const Row& row : batch.rows) {
      Numbers miss(x.begin(), x.end());
      for (std::size_t k = 0; k < row.values.size(); ++k) miss[row.columns[k]] -= row.values[k];
      sum += (1 + row.target) * std::inner_product(miss.begin(), miss.end(), miss.begin(), 0.0) / 2;
      for (std::size_t j = 0; j < gradient.size(); ++j) gradient[j] += (1 + row.target) * miss[j];
    }
    return sum;
  };
  return {data.features, evaluate, [](Random&, std::span<double> x) { std::ranges::fill(x, 1); },
          [](const Batch&, std::span<const double> x, std::span<double> out) {
            std::ranges::fill(out, x[0]);
          }};
}

}  // namespace

const std::vector<CustomCost>& example_costs() {
  static const std::vector<CustomCost> costs{{{"bowl"}, bowl}};
  return costs;
}

std::string libsvm_text(int rows, int columns, int per_row, int classes) {
  Random random{Stream(11)};
  std::string text;
  for (int row = 0; row < rows; ++row) {
    std::string entries = fmt::format(" 1:{:.3f}", 3 + random.uniform());
    std::uint64_t column = 1;
    std::uint64_t label = random.below(classes);
    while (std::cmp_less_equal(column += 1 + random.below(2 * columns / per_row), columns)) {
      entries += fmt::format(" {}:{:.3f}", column, 3 * random.uniform() - 1);
      if (random.uniform() < 0.2) label = column % classes;
    }
    text += fmt::format("{}{}\n", row < classes ? row : label, entries);
  }
  return text;
}

std::shared_ptr<const Problem> file_problem(const std::string& path, const std::string& keys,
                                            const std::string& data_keys, NodeId nodes) {
  Value problem = json("{" + keys + ", 'data': {" + data_keys + "}}");
  problem.find("data")->set("type", "file");
  problem.find("data")->set("path", path);
  return problem_of(problem, nodes);
}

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
  static const Type type = problem_type(example_losses(), example_costs());
  const Value resolved = resolve(problem, type, "problem");
  Notes notes;
  return plan_problem(Settings(resolved, "problem"), nodes, notes, example_losses(),
                      example_costs());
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
