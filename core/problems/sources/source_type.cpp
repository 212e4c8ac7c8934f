// The keys of `problem.data`.
#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/problems/sources/source.hpp>

namespace consensim::problems {
namespace {

using namespace types;

Parameter normal_entries(const std::string& name, const std::string& help) {
  return parameter(name, distribution_type(Quantity::number), help)
      .or_else(Value::Object{{"type", "normal"}, {"mean", 0}, {"stddev", 1}});
}

std::vector<Parameter> synthetic_rows() {
  return {
      parameter("samples", integer(1, 100'000'000), "Rows that each node holds.").or_else(5),
      normal_entries("features", "The law of each feature."),
      parameter("targets",
                either({choice({"planted", "random"}), distribution_type(Quantity::number)}),
                "\"planted\" is the features times a standard normal vector, plus noise; "
                "\"random\" is -1 or +1 at even odds. For classes, a value above 0 is +1.")
          .or_else("planted"),
      parameter("noise", non_negative(),
                "The standard deviation of the noise on planted targets; 0.1 if left out.")
          .optional(),
      parameter("classes", integer(2, 100'000),
                "For `softmax`; 3 if left out. Each has a planted vector, and the highest wins.")
          .optional(),
      parameter("intercept", flag(), "Add one more feature, last, that is always 1.")
          .or_else(false)};
}

Declaration synthetic(DataShape shape) {
  std::vector<Parameter> keys;
  if (has_rows(shape)) {
    keys = synthetic_rows();
  } else if (shape == DataShape::point) {
    keys = {normal_entries("point", "The law of each coordinate of a node's point.")};
  } else {
    keys = {parameter("curvature", distribution_type(Quantity::number),
                      "The law of a node's curvature; never negative.")
                .or_else(Value::Object{{"type", "half_normal"}, {"scale", 1}}),
            normal_entries("linear", "The law of each coordinate of a node's linear term.")};
  }
  keys.insert(keys.begin(),
              parameter("dimension", integer(1, limits::dimension), "Coordinates that are drawn.")
                  .or_else(10));
  return {"synthetic", "Drawn afresh for each trial.", std::move(keys)};
}

std::vector<Parameter> inline_node(DataShape shape) {
  const Type vector = list(real(), 1, limits::dimension);
  if (shape == DataShape::point) return {parameter("point", vector, "The node's point.")};
  if (shape == DataShape::quadratic) {
    return {parameter("curvature", non_negative(), "The factor of |x|^2."),
            parameter("linear", vector, "The linear term.")};
  }
  return {
      parameter("features", list(vector), "The node's rows."),
      parameter("targets", list(real()),
                "One for each row. Of two classes, the greater is +1; many are whole numbers.")};
}

}  // namespace

Type source_type(DataShape shape) {
  std::vector<Declaration> sources{
      synthetic(shape),
      {"inline",
       "Written in the scenario.",
       {parameter("nodes", list(object(inline_node(shape))), "One entry for each node.")}}};
  if (shape != DataShape::quadratic) sources.push_back(data_file_declaration());
  const char* name = has_rows(shape)             ? "dataset of rows"
                     : shape == DataShape::point ? "dataset of points"
                                                 : "dataset of quadratic terms";
  return named(name, variant(std::move(sources)));
}

}  // namespace consensim::problems
