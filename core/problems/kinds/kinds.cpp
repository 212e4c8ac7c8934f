#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/problems/footprint.hpp>
#include <consensim/core/problems/kinds/kinds.hpp>
#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/sources/source.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim::problems {
namespace {

template <auto Make, Footprint Size = Footprint::points>
Recipe point_recipe(const Settings& /*problem*/, const Source& source) {
  return {source.features, Size,
          [](const std::function<Data()>& draw, Stream) { return Make(draw()); }};
}

Recipe least_squares_recipe(const Settings& /*problem*/, const Source& source) {
  return {source.features, Footprint::least_squares,
          [](const std::function<Data()>& draw, Stream) { return make_least_squares(draw); }};
}

Recipe logistic_recipe(const Settings& /*problem*/, const Source& source) {
  return linear_recipe(source, logistic_loss());
}

Recipe softmax_recipe(const Settings& problem, const Source& source) {
  if (1.0 * source.features * source.classes > limits::dimension) {
    throw InputError(
        problem.place(),
        fmt::format("{} classes of {} features are past the limit of {} on the dimension",
                    source.classes, source.features, limits::dimension));
  }
  return linear_recipe(source, softmax_loss(source.classes));
}

Recipe custom_recipe(const CustomCost& custom, const Settings& problem, const Source& source) {
  const Cost cost = custom.make(problem, {source.features, source.classes});
  if (cost.dimension < 1 || cost.dimension > limits::dimension) {
    throw InputError(problem.place(),
                     fmt::format("the cost has the dimension {}; it must be from 1 to {}",
                                 cost.dimension, limits::dimension));
  }
  if (!cost.evaluate || cost.row_flops < 0 || cost.non_zero_flops < 0) {
    throw InputError(problem.place(),
                     "the cost needs a function `evaluate`, and flops of 0 or more");
  }
  return {static_cast<int>(cost.dimension), Footprint::custom,
          [cost](const std::function<Data()>& draw, Stream stream) {
            return make_custom(draw(), cost, stream.child("start"));
          },
          static_cast<bool>(cost.start)};
}

DataShape shape_for(CustomCost::Targets targets) {
  if (targets == CustomCost::Targets::numbers) return DataShape::numbers;
  return targets == CustomCost::Targets::signs ? DataShape::labels : DataShape::classes;
}

}  // namespace

Recipe linear_recipe(const Source& source, std::shared_ptr<const RowLoss> loss) {
  return {source.features * std::max(source.classes, 1), Footprint::linear,
          [loss = std::move(loss)](const std::function<Data()>& draw, Stream) {
            return std::make_shared<LinearModel>(draw(), loss);
          }};
}

std::vector<ProblemKind> problem_kinds(std::span<const CustomLoss> losses,
                                       std::span<const CustomCost> costs) {
  std::vector<ProblemKind> all{
      {{"least_squares", "Linear regression: 1/2 |A x - y|^2."},
       DataShape::numbers,
       least_squares_recipe},
      {{"lasso", "Least squares with an l1 term."}, DataShape::numbers, least_squares_recipe},
      {{"logistic", "Logistic regression: the sum of log(1 + exp(-y a'x)), with y -1 or +1."},
       DataShape::labels,
       logistic_recipe},
      {{"softmax", "Logistic regression for many classes: the sum of logsumexp(W a) - (W a)[y]."},
       DataShape::classes,
       softmax_recipe},
      {{"geometric_median", "The distance to the node's point: |x - point|."},
       DataShape::point,
       point_recipe<make_median, Footprint::median>},
      {{"average", "1/2 |x - point|^2, whose sum is least at the mean of the points."},
       DataShape::point,
       point_recipe<make_average>},
      {{"quadratic", "curvature |x|^2 + linear'x."},
       DataShape::quadratic,
       point_recipe<make_quadratic>}};
  const auto add = [&](ProblemKind added) {
    std::erase_if(all, [&](const ProblemKind& kind) {
      return same_name(kind.declaration.name, added.declaration.name);
    });
    all.push_back(std::move(added));
  };
  for (const CustomLoss& loss : losses) {
    add({loss.declaration, loss.labels ? DataShape::labels : DataShape::numbers, {}, &loss});
  }
  for (const CustomCost& cost : costs) {
    add({cost.declaration, shape_for(cost.targets),
         std::bind_front(custom_recipe, std::cref(cost))});
  }
  return all;
}

}  // namespace consensim::problems
