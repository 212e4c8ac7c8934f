#include <algorithm>

#include <consensim/core/settings/names.hpp>
#include <consensim/sim/method/engine_keys.hpp>

namespace consensim {

bool declares(const Declaration& method, std::string_view key) {
  return std::ranges::any_of(method.parameters,
                             [&](const Parameter& own) { return same_name(own.name, key); });
}

Parameter gradient_parameter() {
  return parameter("gradient", gradient_type(),
                   "Estimates gradients from batches of rows. A method that takes no gradients "
                   "refuses it.")
      .optional();
}

Declaration with_gradient_key(Declaration method) {
  if (!declares(method, "gradient")) method.parameters.push_back(gradient_parameter());
  return method;
}

std::optional<Sampling> sampling_of(const Method& method, const Settings& settings) {
  if (!settings.has("gradient") || declares(method.declaration, "gradient")) return std::nullopt;
  return read_sampling(settings["gradient"]);
}

}  // namespace consensim
