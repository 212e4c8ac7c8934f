// The values of `problem.type`.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <consensim/core/problems/custom_cost.hpp>
#include <consensim/core/problems/footprint.hpp>
#include <consensim/core/problems/instance.hpp>
#include <consensim/core/problems/loss.hpp>
#include <consensim/core/problems/sources/source.hpp>

namespace consensim::problems {

// What a kind of problem makes of its settings, once it knows the size of its data.
struct Recipe {
  int dimension = 0;
  Footprint footprint = Footprint::points;
  // `draw` gives the trial's data, and `stream` is for any other draws.
  std::function<std::shared_ptr<Instance>(const std::function<Data()>& draw, Stream stream)> build;
  bool random = false;
};

struct ProblemKind {
  Declaration declaration;  // without the keys that all kinds have
  DataShape shape;
  std::function<Recipe(const Settings&, const Source&)> recipe;  // none for a custom loss
  const CustomLoss* loss = nullptr;
};

// A custom loss or cost replaces any other of its name.
std::vector<ProblemKind> problem_kinds(std::span<const CustomLoss> losses,
                                       std::span<const CustomCost> costs);

// A loss of each row's prediction.
Recipe linear_recipe(const Source& source, std::shared_ptr<const RowLoss> loss);

}  // namespace consensim::problems
