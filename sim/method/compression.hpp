// What a compressor is. Methods use one through algorithms/parts/compressor.hpp.
#pragma once

#include <functional>

#include <consensim/core/numbers/vector.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/sim/method/traits.hpp>

namespace consensim {

class Node;

// Overwrites `v` with what a receiver would get, and returns the size of that on the wire. It may
// use the node's random(), scratch(), real_bits() and model_size().
using Compress = std::function<Bits(Node& node, Vector v)>;

// A new type for the parameter `compressor` of every method that has one.
struct CustomCompressor {
  Declaration declaration;
  std::function<Compress(const Settings&)> make;
};

}  // namespace consensim
