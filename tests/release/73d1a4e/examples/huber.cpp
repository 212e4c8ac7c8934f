// A cost: Huber regression. A row with the residual r = prediction - target costs
//
//   r^2 / 2                     while |r| <= delta
//   delta (|r| - delta / 2)     beyond
#include <cmath>

#include <consensim/plugin.hpp>

using namespace consensim;

namespace {

Loss huber(const Settings& settings) {
  const double delta = settings["delta"].real();
  const auto at = [delta](double prediction, double target) -> LossAt {
    const double r = prediction - target;
    if (std::abs(r) <= delta) return {.value = r * r / 2, .slope = r, .curvature = 1};
    return {.value = delta * (std::abs(r) - delta / 2), .slope = std::copysign(delta, r)};
  };
  return {.at = at, .most_curvature = 1};
}

}  // namespace

void consensim_plugin(Registry& registry) {
  const Declaration declaration{
      "huber",
      "Regression that outliers cannot drag far: squared near 0, and linear beyond.",
      {parameter("delta", types::positive(), "The residual at which the loss turns linear.")
           .or_else(1)}};
  registry.add(CustomLoss{declaration, huber});
}
