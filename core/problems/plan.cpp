#include <fmt/core.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/problems/plan.hpp>
#include <consensim/core/problems/solvers/linear_system.hpp>
#include <consensim/core/problems/source.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

using namespace problems;

// Products of a few such numbers must not overflow.
constexpr double largest_value = 1e30;

using Builder = std::function<std::shared_ptr<const Problem>(Data)>;

// One value of `problem.type`.
struct ProblemKind {
  Declaration declaration;  // without the keys that all kinds have
  DataShape shape;
  Builder build;  // empty for a custom loss, which depends on its settings
  const CustomLoss* custom = nullptr;
};

Builder builder_for(std::shared_ptr<const RowLoss> loss) {
  return [loss = std::move(loss)](Data data) { return make_smooth_loss(std::move(data), loss); };
}

std::vector<ProblemKind> kinds(std::span<const CustomLoss> custom) {
  std::vector<ProblemKind> all{
      {{"least_squares", "Linear regression: 1/2 |A x - y|^2."},
       DataShape::numbers,
       make_least_squares},
      {{"lasso", "Least squares with an l1 term."}, DataShape::numbers, make_least_squares},
      {{"logistic", "Logistic regression: the sum of log(1 + exp(-y a'x)), with y -1 or +1."},
       DataShape::labels,
       builder_for(logistic_loss())},
      {{"geometric_median", "The distance to the node's point: |x - point|."},
       DataShape::point,
       make_median},
      {{"average", "1/2 |x - point|^2, whose sum is least at the mean of the points."},
       DataShape::point,
       make_average},
      {{"quadratic", "curvature |x|^2 + linear'x."}, DataShape::quadratic, make_quadratic}};
  for (const CustomLoss& loss : custom) {
    std::erase_if(all, [&](const ProblemKind& kind) {
      return same_name(kind.declaration.name, loss.declaration.name);
    });
    all.push_back(
        {loss.declaration, loss.labels ? DataShape::labels : DataShape::numbers, {}, &loss});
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

  void apply(Stream stream, Data& data) const {
    data.terms = terms_;
    data.weight = weight_;
    data.mean = mean_;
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
  const Matrix rows = data.rows.all();
  check({rows.data, rows.row(rows.rows)}, "data");
  check(data.numbers, "data");
  check(data.terms.l1, "l1");
  check(std::array{data.terms.l2}, "l2");
  check(std::array{data.weight}, "weight");
  check(std::array{data.terms.at(0).clamp(0)}, "box");
}

double estimate_bytes(const Source& source, const ProblemKind& kind, NodeId nodes) {
  const int dimension = source.dimension;
  const double row = padded(dimension) * sizeof(double);
  const double data = source.rows * (row + sizeof(double)) + 2.0 * nodes * sizeof(double);
  const auto rows = static_cast<std::size_t>(source.rows);
  if (kind.declaration.name == "geometric_median") return data + 3 * row * dimension;
  if (!has_rows(kind.shape)) return data;
  // A Hessian and its factor for each node, and several copies of them for the optimum.
  const double solvers = nodes * row * (2.0 * hessian_rows((rows - 1) / nodes + 1, dimension) + 6);
  const double optimum = 6 * row * hessian_rows(rows, dimension);
  // Least squares lets go of the rows before any solver is made.
  const bool keeps_rows = kind.shape == DataShape::labels || kind.custom != nullptr;
  return optimum + (keeps_rows ? data + solvers : std::max(data + solvers / 2, solvers));
}

}  // namespace

Type problem_type(std::span<const CustomLoss> custom) {
  std::vector<Declaration> declarations;
  for (const ProblemKind& kind : kinds(custom)) {
    Declaration& declaration = declarations.emplace_back(kind.declaration);
    for (Parameter& key : common_keys(kind)) {
      for (const Parameter& own : kind.declaration.parameters) {
        if (!same_name(own.name, key.name)) continue;
        throw InputError("", fmt::format("the loss \"{}\" declares \"{}\", which every problem has",
                                         declaration.name, key.name));
      }
      declaration.parameters.push_back(std::move(key));
    }
  }
  return types::variant(std::move(declarations));
}

ProblemPlan plan_problem(const Settings& settings, NodeId nodes, Notes& notes,
                         std::span<const CustomLoss> custom) {
  const std::vector<ProblemKind> all = kinds(custom);
  const auto kind = std::ranges::find_if(
      all, [&](const ProblemKind& one) { return one.declaration.name == settings.type(); });
  if (kind == all.end()) settings["type"].refuse("no such problem is loaded");
  const Loss loss = kind->custom != nullptr ? kind->custom->make(settings) : Loss{};
  const Builder build = kind->custom != nullptr ? builder_for(custom_loss(loss)) : kind->build;

  const Regularisation regularisation(settings, nodes, notes);
  const Source source = read_source(settings["data"], kind->shape, nodes, loss.plant, notes);
  const double bytes = estimate_bytes(source, *kind, nodes);
  limits::require_memory(bytes, settings.place(), "this problem");
  return {source.dimension, source.random || regularisation.random(), bytes,
          [=, place = settings.place()](Stream trial) {
            const Stream stream = trial.child("problem");
            Data data = source.draw(stream);
            regularisation.apply(stream, data);
            check_sizes(data, place);
            return build(std::move(data));
          }};
}

}  // namespace consensim
