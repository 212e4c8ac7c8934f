// A compressor: each entry keeps its sign and the power of two below its magnitude, in 12 bits.
#include <cmath>

#include <consensim/plugin.hpp>

using namespace consensim;

Bits keep_exponents(Node& /*node*/, Vector v) {
  for (int i = 0; i < v.size(); ++i) v[i] = std::copysign(std::exp2(std::logb(v[i])), v[i]);
  return {std::int64_t{12} * v.size()};
}

void consensim_plugin(Registry& registry) {
  registry.add(CustomCompressor{{"exponents", "Each entry's sign and exponent.", {}},
                                [](const Settings& /*settings*/) { return keep_exponents; }});
}
