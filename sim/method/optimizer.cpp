#include <cmath>

#include <consensim/sim/method/optimizer.hpp>

namespace consensim {

Type optimizer_type() {
  using namespace types;
  Type decay = probability();
  decay.excludes_high = true;
  const Declaration momentum{
      "momentum",
      "v = beta v + g, and the step follows v.",
      {parameter("beta", decay, "The share of v that is kept.").or_else(0.9),
       parameter("nesterov", flag(), "The step follows g + beta v instead.").or_else(false)}};
  const Declaration adam{
      "adam",
      "The mean of past gradients over the root of the mean of their squares.",
      {parameter("beta1", decay, "The share of the first mean that is kept.").or_else(0.9),
       parameter("beta2", decay, "The share of the second mean that is kept.").or_else(0.999),
       parameter("epsilon", positive(), "It is added to the root.").or_else(1e-8)}};
  return named("optimizer",
               variant({{"plain", "The step follows the gradient g.", {}}, momentum, adam}));
}

std::optional<Optimizer> Optimizer::read(const Settings& settings, std::string_view key) {
  if (!settings.has(key) || settings[key].type() == "plain") return std::nullopt;
  return Optimizer(settings[key]);
}

Optimizer::Optimizer(const Settings& settings) {
  if (settings.type() == "momentum") {
    kind_ = settings["nesterov"].flag() ? Kind::nesterov : Kind::momentum;
    beta1_ = settings["beta"].real();
    return;
  }
  beta1_ = settings["beta1"].real();
  beta2_ = settings["beta2"].real();
  epsilon_ = settings["epsilon"].real();
}

std::int64_t Optimizer::turn(Vector gradient, Memory memory) const {
  const std::int64_t size = gradient.size();
  if (kind_ == Kind::momentum) {
    gradient = memory.first = beta1_ * memory.first + gradient;
    return 2 * size;
  }
  memory.first = beta1_ * memory.first + (kind_ == Kind::adam ? 1 - beta1_ : 1) * gradient;
  if (kind_ == Kind::nesterov) {
    gradient += beta1_ * memory.first;
    return 4 * size;
  }
  const double first_share = 1 / (memory.first_weight += (1 - beta1_) * (1 - memory.first_weight));
  const double second_share =
      1 / (memory.second_weight += (1 - beta2_) * (1 - memory.second_weight));
  for (int j = 0; j < size; ++j) {
    memory.second[j] = beta2_ * memory.second[j] + (1 - beta2_) * gradient[j] * gradient[j];
    gradient[j] =
        first_share * memory.first[j] / (std::sqrt(second_share * memory.second[j]) + epsilon_);
  }
  return 12 * size;
}

}  // namespace consensim
