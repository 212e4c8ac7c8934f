

#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/problems/sources/source.hpp>

namespace consensim::problems {
namespace {

Source read_file(const Settings& data, DataShape shape, NodeId nodes, Notes& notes) {
  if (shape == DataShape::point) {
    if (data.has("target")) data["target"].refuse("points have no target; list it in \"ignore\"");
    if (data["intercept"].flag()) data["intercept"].refuse("points have no intercept");
  }
  const Targets targets = shape == DataShape::point     ? Targets::none
                          : shape == DataShape::labels  ? Targets::labels
                          : shape == DataShape::classes ? Targets::classes
                                                        : Targets::numbers;
  return source_of(read_dataset(data, targets, nodes, notes), data, shape, nodes);
}

}  // namespace

Source read_source(const Settings& data, DataShape shape, NodeId nodes,
                   const std::function<double(double)>& plant, Notes& notes) {
  if (data.type() == "synthetic") return read_synthetic(data, shape, nodes, plant, notes);
  if (data.type() == "inline") return read_inline(data["nodes"], shape, nodes);
  return read_file(data, shape, nodes, notes);
}

const char* vector_key(DataShape shape) {
  return has_rows(shape) ? "features" : shape == DataShape::point ? "point" : "linear";
}

Distribution read_non_negative(const Settings& law, Notes& notes) {
  Distribution distribution = read_distribution(law, Quantity::number, notes);
  if (distribution.monotone() && distribution.sample(0) < 0) {
    law.refuse("it can be negative, which would not be convex; \"half_normal\" cannot");
  }
  return distribution;
}

}  // namespace consensim::problems
