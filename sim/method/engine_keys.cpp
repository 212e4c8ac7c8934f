#include <algorithm>

#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/sim/method/engine_keys.hpp>
#include <consensim/sim/method/node.hpp>

namespace consensim {

bool declares(const Declaration& method, std::string_view key) {
  return std::ranges::any_of(method.parameters,
                             [&](const Parameter& own) { return same_name(own.name, key); });
}

Declaration with_gradient_key(Declaration method) {
  if (declares(method, "gradient")) return method;
  method.parameters.push_back(
      parameter(
          "gradient", gradient_type(),
          "Estimates gradients from batches of rows. A method that takes no gradients refuses it.")
          .optional());
  return method;
}

std::optional<Sampling> sampling_of(const Method& method, const Settings& settings) {
  if (!settings.has("gradient") || declares(method.declaration, "gradient")) return std::nullopt;
  return read_sampling(settings["gradient"]);
}

std::optional<Optimizer> optimizer_of(const Method& method, const Settings& settings) {
  return method.takes_optimizer ? Optimizer::read(settings, "optimizer") : std::nullopt;
}

void detail::add_engine_keys(Method& method) {
  std::vector<Parameter>& parameters = method.declaration.parameters;
  method.takes_mixing =
      method.layout.weights != Weights::unit && !declares(method.declaration, "mixing");
  if (method.takes_mixing) parameters.push_back(mixing_parameter());
  if (declares(method.declaration, "optimizer")) method.takes_optimizer = false;
  if (method.takes_optimizer) {
    parameters.push_back(
        parameter(
            "optimizer", optimizer_type(),
            R"(Turns each node's gradients into the directions of its steps; "plain" if left out.)")
            .optional());
  }
  if (method.knows.tree) {
    parameters.push_back(parameter("server", types::integer(0, limits::nodes),
                                   "The node at the root of the spanning tree.")
                             .or_else(0));
  }
  if (const std::string known = describe(method.knows); !known.empty()) {
    method.declaration.help += " Its nodes must know " + known + " beforehand.";
  }
}

std::string describe(const Knows& knows) {
  std::vector<std::string> facts;
  if (knows.spectrum) facts.emplace_back("the ends of the graph's spectrum");
  if (knows.curvature) facts.emplace_back("the costs' smoothness and convexity");
  if (knows.tree) facts.emplace_back("a spanning tree");
  if (knows.masses) facts.emplace_back("each other's numbers of rows");
  return facts.empty() ? "" : list_of(facts, "and");
}

Mixing mixing_of(const Method& method, const Settings& settings) {
  if (method.layout.weights == Weights::unit) return Mixing::unit;
  return method.takes_mixing ? read_mixing(settings) : Mixing::metropolis;
}

}  // namespace consensim
