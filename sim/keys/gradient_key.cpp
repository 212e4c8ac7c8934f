#include <algorithm>

#include <consensim/core/settings/names.hpp>
#include <consensim/sim/keys/gradient_key.hpp>

namespace consensim {
namespace {

bool declares_gradient(const Declaration& method) {
  return std::ranges::any_of(method.parameters,
                             [](const Parameter& key) { return same_name(key.name, "gradient"); });
}

}  // namespace

Parameter gradient_parameter() {
  return parameter("gradient", gradient_type(),
                   "Estimates gradients from batches of rows. A method that takes no gradients "
                   "refuses it.")
      .optional();
}

Declaration with_gradient_key(Declaration method) {
  if (!declares_gradient(method)) method.parameters.push_back(gradient_parameter());
  return method;
}

std::optional<Sampling> sampling_of(const Method& method, const Settings& settings) {
  if (!settings.has("gradient") || declares_gradient(method.declaration)) return std::nullopt;
  return read_sampling(settings["gradient"]);
}

}  // namespace consensim
