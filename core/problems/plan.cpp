#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/lazy.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/problems/footprint.hpp>
#include <consensim/core/problems/kinds/kinds.hpp>
#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/plan.hpp>
#include <consensim/core/problems/regularisation.hpp>
#include <consensim/core/problems/sources/source.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

using namespace problems;

// Trials that only share out the same rows anew have one optimum. It is found on a draw that
// belongs to none of them, so that it does not matter which asks first. Small ones are quicker
// found again.
std::function<Optimum()> common_optimum(const Source& source, const Regularisation& regularisation,
                                        const Recipe& recipe) {
  const bool small = source.rows * recipe.dimension * recipe.dimension < 1e7;
  if (!source.pooled || small || regularisation.random() || (regularisation.mean() && !source.even))
    return {};
  const auto draw = [pooled = source.pooled, regularisation] {
    Data data = pooled();
    regularisation.apply(Stream(), data);
    return data;
  };
  return [draw, build = recipe.build, found = std::make_shared<Lazy<Optimum>>()] {
    return found->get([&] { return build(draw, Stream())->find_optimum(); });
  };
}

std::vector<Parameter> common_keys(const ProblemKind& kind) {
  using namespace types;
  Parameter l1 = parameter(
      "l1", either({non_negative(), list(non_negative()), distribution_type(Quantity::number)}),
      "Adds l1 |x|_1 to each node's cost: one number for all, a list by node, or a distribution.");
  return {parameter("data", source_type(kind.shape), "What each node holds."),
          parameter("weight", either({positive(), choice({"mean"})}),
                    "Multiplies each node's loss; \"mean\" is one over the node's rows.")
              .or_else(1),
          kind.declaration.name == "lasso" ? std::move(l1) : std::move(l1).or_else(0),
          parameter("l2", non_negative(), "Adds l2/2 |x|^2 to each node's cost.").or_else(0),
          parameter("box", tuple({real(), real()}, 2), "Keeps every coordinate within [low, high].")
              .optional()};
}

}  // namespace

Type problem_type(std::span<const CustomLoss> losses, std::span<const CustomCost> costs) {
  std::vector<Declaration> declarations;
  for (const ProblemKind& kind : problem_kinds(losses, costs)) {
    Declaration& declaration = declarations.emplace_back(kind.declaration);
    for (Parameter& key : common_keys(kind)) {
      for (const Parameter& own : kind.declaration.parameters) {
        if (!same_name(own.name, key.name)) continue;
        throw InputError("", fmt::format("the cost \"{}\" declares \"{}\", which every problem has",
                                         declaration.name, key.name));
      }
      declaration.parameters.push_back(std::move(key));
    }
  }
  return types::variant(std::move(declarations));
}

ProblemPlan plan_problem(const Settings& settings, NodeId nodes, Notes& notes,
                         std::span<const CustomLoss> losses, std::span<const CustomCost> costs) {
  const std::vector<ProblemKind> all = problem_kinds(losses, costs);
  const auto kind = std::ranges::find_if(
      all, [&](const ProblemKind& one) { return one.declaration.name == settings.type(); });
  if (kind == all.end()) settings["type"].refuse("no such problem is loaded");
  const Loss loss = kind->loss != nullptr ? kind->loss->make(settings) : Loss{};

  const Regularisation regularisation(settings, nodes, notes);
  const Source source = read_source(settings["data"], kind->shape, nodes, loss.plant, notes);
  const Recipe recipe = kind->loss != nullptr ? linear_recipe(source, custom_loss(loss))
                                              : kind->recipe(settings, source);
  const ProblemSize size{recipe.footprint,        static_cast<double>(nodes), source.rows,
                         source.features,         recipe.dimension,           source.non_zeros,
                         regularisation.smooth(), regularisation.weighted()};
  const double bytes = source.kept_bytes + instance_bytes(size);
  limits::require_memory(bytes, settings.place(), "this problem");

  const auto draw = [rows = source.draw, regularisation, place = settings.place()](Stream stream) {
    Data data = rows(stream);
    regularisation.apply(stream, data);
    check_sizes(data, place);
    return data;
  };
  return {recipe.dimension,
          source.random || regularisation.random() || recipe.random,
          bytes,
          [draw, build = recipe.build,
           common = common_optimum(source, regularisation, recipe)](Stream trial) {
            const Stream stream = trial.child("problem");
            const std::shared_ptr<Instance> instance = build([=] { return draw(stream); }, stream);
            instance->take_optimum_from(common);
            return std::shared_ptr<const Problem>(instance);
          },
          [size](const Sampling& sampling) { return sampling_bytes(size, sampling); },
          source.split_values};
}

}  // namespace consensim
