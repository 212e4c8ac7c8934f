#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/problems/footprint.hpp>
#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/plan.hpp>
#include <consensim/core/problems/sources/source.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

using namespace problems;

// Products of a few such numbers must not overflow.
constexpr double largest_value = 1e30;

// What a kind of problem makes of its settings, once it knows the size of its data.
struct Recipe {
  int dimension = 0;
  Footprint footprint = Footprint::points;
  // `draw` gives the trial's data, and `stream` is for any other draws.
  std::function<std::shared_ptr<Instance>(const std::function<Data()>& draw, Stream stream)> build;
  bool random = false;
};

// One value of `problem.type`.
struct ProblemKind {
  Declaration declaration;  // without the keys that all kinds have
  DataShape shape;
  std::function<Recipe(const Settings&, const Source&)> recipe;  // none for a custom loss
  const CustomLoss* loss = nullptr;
};

template <auto Make, Footprint Size = Footprint::points>
Recipe point_recipe(const Settings& /*problem*/, const Source& source) {
  return {source.features, Size,
          [](const std::function<Data()>& draw, Stream) { return Make(draw()); }};
}

Recipe linear_recipe(const Source& source, std::shared_ptr<const RowLoss> loss) {
  return {source.features * std::max(source.classes, 1), Footprint::linear,
          [loss = std::move(loss)](const std::function<Data()>& draw, Stream) {
            return std::make_shared<LinearModel>(draw(), loss);
          }};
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

std::vector<ProblemKind> kinds(std::span<const CustomLoss> losses,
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

// Everything about the costs but the data.
class Regularisation {
 public:
  Regularisation(const Settings& problem, NodeId nodes, Notes& notes) {
    terms_.l2 = problem["l2"].real();
    mean_ = problem["weight"].value().is_text();
    weight_ = mean_ ? 1 : problem["weight"].real();
    if (weight_ < 1 / largest_value) problem["weight"].refuse("it must be at least 1e-30");
    const Settings l1 = problem["l1"];
    if (l1.value().is_list()) {
      terms_.l1 = l1.reals();
      if (terms_.l1.size() != nodes) {
        l1.refuse(fmt::format("it has {} numbers, but the topology has {} nodes", terms_.l1.size(),
                              nodes));
      }
    } else {
      l1_law_ = read_non_negative(l1, notes);
    }
    if (!problem.has("box")) return;
    const std::vector<double> box = problem["box"].reals();
    terms_.low = box[0];
    terms_.high = box[1];
    if (terms_.low > terms_.high) problem["box"].refuse("the low end must come first");
  }

  bool random() const { return !l1_law_.constant(); }
  bool mean() const { return mean_; }

  void apply(Stream stream, Data& data) const {
    data.terms = terms_;
    data.weight = weight_;
    data.mean = mean_;
    for (NodeId node = 0; mean_ && !data.rows.groups().even() && node < data.nodes(); ++node) {
      data.row_weights.insert(data.row_weights.end(), data.rows.groups().size(node),
                              data.weight_of(node));
    }
    if (l1_law_.constant() == 0.0) return;
    data.terms.l1.resize(data.nodes());
    l1_law_.sample(stream.child("l1"), data.terms.l1);
  }

 private:
  Terms terms_;
  Distribution l1_law_;
  double weight_ = 1;
  bool mean_ = false;
};

void check_sizes(const Data& data, const std::string& place) {
  const auto check = [&](std::span<const double> values, std::string_view key) {
    for (const double value : values) {
      if (std::abs(value) <= largest_value) continue;
      throw InputError(fmt::format("{}{}{}", place, place.empty() ? "" : ".", key),
                       fmt::format("the value {} is too large; at most 1e30 is allowed", value));
    }
  };
  check(data.rows.values(), "data");
  check(data.numbers, "data");
  check(data.terms.l1, "l1");
  check(std::array{data.terms.l2}, "l2");
  check(std::array{data.weight}, "weight");
  check(std::array{data.terms.at(0).clamp(0)}, "box");
}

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

}  // namespace

Type problem_type(std::span<const CustomLoss> losses, std::span<const CustomCost> costs) {
  std::vector<Declaration> declarations;
  for (const ProblemKind& kind : kinds(losses, costs)) {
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
  const std::vector<ProblemKind> all = kinds(losses, costs);
  const auto kind = std::ranges::find_if(
      all, [&](const ProblemKind& one) { return one.declaration.name == settings.type(); });
  if (kind == all.end()) settings["type"].refuse("no such problem is loaded");
  const Loss loss = kind->loss != nullptr ? kind->loss->make(settings) : Loss{};

  const Regularisation regularisation(settings, nodes, notes);
  const Source source = read_source(settings["data"], kind->shape, nodes, loss.plant, notes);
  const Recipe recipe = kind->loss != nullptr ? linear_recipe(source, custom_loss(loss))
                                              : kind->recipe(settings, source);
  const ProblemSize size{recipe.footprint, static_cast<double>(nodes), source.rows,
                         source.features,  recipe.dimension,           source.non_zeros};
  const double bytes = source.kept_bytes + instance_bytes(size);
  limits::require_memory(bytes, settings.place(), "this problem");

  const auto draw = [rows = source.draw, regularisation, place = settings.place()](Stream stream) {
    Data data = rows(stream);
    regularisation.apply(stream, data);
    check_sizes(data, place);
    return data;
  };
  return {recipe.dimension, source.random || regularisation.random() || recipe.random, bytes,
          [draw, build = recipe.build,
           common = common_optimum(source, regularisation, recipe)](Stream trial) {
            const Stream stream = trial.child("problem");
            const std::shared_ptr<Instance> instance = build([=] { return draw(stream); }, stream);
            instance->take_optimum_from(common);
            return std::shared_ptr<const Problem>(instance);
          },
          [size](const Sampling& sampling) { return sampling_bytes(size, sampling); }};
}

}  // namespace consensim
