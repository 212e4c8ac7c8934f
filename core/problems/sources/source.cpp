#include <consensim/core/problems/sources/source.hpp>

namespace consensim::problems {

Source read_source(const Settings& data, DataShape shape, NodeId nodes,
                   const std::function<double(double)>& plant, Notes& notes) {
  if (data.type() == "synthetic") return read_synthetic(data, shape, nodes, plant, notes);
  if (data.type() == "inline") return read_inline(data["nodes"], shape, nodes);
  return read_file_source(data, shape, nodes, notes);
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
