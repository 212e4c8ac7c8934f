#include <algorithm>
#include <cmath>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/sim/measure/node_scores.hpp>

namespace consensim {

NodeScores::NodeScores(const Problem& problem)
    : problem_(problem),
      scored_(problem.nodes(), problem.dimension()),
      errors_(problem.nodes(), problem.test_error(scored_[0])) {}

NodeScores::Errors NodeScores::of(const Models& models) {
  const std::size_t size = scored_.stride();
  double sum = 0, worst = 0, count = 0;
  for (NodeId row = 0; row < models.rows; ++row) {
    if (!models.counts(row)) continue;
    const double* model = models.states[row];
    const auto is_at = [&](NodeId at) { return std::equal(model, model + size, scored_.data(at)); };
    if (!is_at(row)) {
      std::copy_n(model, size, scored_.data(row));
      const double error =
          row > 0 && is_at(row - 1) ? errors_[row - 1] : problem_.test_error(scored_[row]);
      errors_[row] = std::isnan(error) ? types::unbounded : error;
    }
    sum += errors_[row];
    worst = std::max(worst, errors_[row]);
    ++count;
  }
  return {sum / count, worst};
}

}  // namespace consensim
