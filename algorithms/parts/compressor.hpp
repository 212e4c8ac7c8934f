// Shrinks a vector before it is sent.
//
//   const Vector q = node.scratch() = x - node.sent();
//   node.broadcast(compress(node, q), q);
#pragma once

#include <span>

#include <consensim/sim/method/node.hpp>

namespace consensim {

// The parameter `compressor`.
Parameter compressor_parameter();

// The compressor that a method's settings name.
Compress read_compressor(const Settings& settings, const Knowledge& knowledge);

namespace detail {

// Lets the method's `compressor`, if it has one, name these too.
void offer_compressors(Method& method, std::span<const CustomCompressor> added);

}  // namespace detail
}  // namespace consensim
