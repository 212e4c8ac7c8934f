// Rounding to a lattice, and what its indexes cost to send.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/sim/method/node.hpp>

namespace consensim {

// Replaces each entry by the index of the nearest multiple of `resolution`. Halves go upward, which
// std::round does not do for negative numbers. Indexes stay doubles, so none can overflow.
inline void to_indexes(Vector x, double resolution) {
  for (int i = 0; i < x.size(); ++i) x[i] = std::floor(x[i] / resolution + 0.5);
}

// The Elias gamma code of z takes 2 floor(log2 z) + 1 bits. For an index t, z is 2t + 1, or -2t if
// t is negative.
inline Bits index_bits(ConstVector indexes) {
  std::int64_t bits = 0;
  for (int i = 0; i < indexes.size(); ++i) {
    // z and 2|t| have the same leading bit, which the exponent of t gives.
    const auto exponent =
        static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(std::abs(indexes[i])) >> 52) - 1023;
    bits += indexes[i] == 0 ? 1 : 2 * (exponent + 1) + 1;
  }
  return {bits};
}

inline Parameter resolution_parameter() {
  return parameter("resolution", types::positive(),
                   "Values are rounded to multiples of this before they are sent. Never tuned.");
}

}  // namespace consensim
