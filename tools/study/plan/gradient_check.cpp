#include <cmath>
#include <optional>

#include <fmt/format.h>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/study/plan/gradient_check.hpp>

namespace consensim {
namespace {

// Of the summed cost, along one direction.
struct Slopes {
  double by_gradient;
  double by_values;
};

// At a random point within `reach` of the start. Nothing if they agree, or cannot be compared.
std::optional<Slopes> disagreement_near_start(const Problem& problem, double reach, Stream stream) {
  Rows vectors(5, problem.dimension());
  Vector x = vectors[0], direction = vectors[1], total = vectors[2], own = vectors[3];
  Random random(stream);
  for (int j = 0; j < problem.dimension(); ++j) {
    x[j] = reach * (2 * random.uniform() - 1);
    direction[j] = 2 * random.uniform() - 1;
  }
  const std::unique_ptr<Costs> costs = problem.costs();
  for (NodeId node = 0; node < problem.nodes(); ++node) {
    costs->gradient(node, x.data(), own.data());
    total += own;
  }
  const double slope = dot(total, direction);
  const auto value_at = [&](double step) {
    return problem.smooth_objective(vectors[4] = x + step * direction);
  };
  // Long steps suit costs in single precision, and short ones those with kinks or large features.
  std::optional<Slopes> found;
  for (const double step : {1e-4, 1e-3, 1e-5, 1e-2, 1e-6, 1e-8}) {
    const double difference = (value_at(step) - value_at(-step)) / (2 * step);
    if (!(std::abs(difference - slope) > 0.005 * norm(total))) return std::nullopt;
    if (!found) found = {slope, difference};
  }
  return found;
}

}  // namespace

// One disagreement is let pass, since a right cost may clip its value far from the start.
Notes check_gradient(const Problem& problem) {
  std::optional<Slopes> first;
  std::uint64_t point = 0;
  for (const double reach : {0.003, 0.03, 0.3, 1.0}) {
    const auto found = disagreement_near_start(problem, reach, Stream().child(point++));
    if (!found) continue;
    if (!first) {
      first = found;
      continue;
    }
    return {fmt::format(
        "problem: the cost's gradient disagrees with its values. Along a random direction near the "
        "start, the gradient gives a slope of {:.4g}, and finite differences give {:.4g}",
        first->by_gradient, first->by_values)};
  }
  return {};
}

}  // namespace consensim
