// How a method's state and messages lie in memory. Not for use by methods.
#pragma once

#include <cstddef>
#include <cstdint>

#include <consensim/core/numbers/vector.hpp>
#include <consensim/sim/method/traits.hpp>

namespace consensim {

inline constexpr std::int64_t bits_per_real = 64;  // unless the network says otherwise

namespace detail {

// A row holds padded vectors, and then its scalars padded to whole blocks.
struct RowShape {
  int vectors = 0;
  int scalars = 0;

  // In numbers, when a vector has this many blocks.
  constexpr std::size_t stride(int blocks) const {
    return (static_cast<std::size_t>(vectors) * blocks + blocks_for(scalars)) * block_size;
  }
  constexpr int size(int dimension) const {
    return static_cast<int>(stride(blocks_for(dimension)));
  }
  constexpr std::int64_t numbers(std::int64_t dimension) const {
    return std::int64_t{vectors} * dimension + scalars;
  }
};

struct Layout {
  RowShape state;    // of a node
  RowShape link;     // what a node keeps for a neighbour
  RowShape message;  // or the token
  Weights weights = Weights::unit;
};

// Stands for any member of a State or a Token, so that they can be counted.
struct AnyMember {
  operator Vector() const;
  operator ScalarRef() const;
};

// Neither kind of member has a default, so the one count that initialises a Bundle is its own.
template <class Bundle, class... Members>
constexpr int count_members() {
  if constexpr (requires { Bundle{Members{}...}; }) {
    return sizeof...(Members);
  } else if constexpr (sizeof...(Members) * sizeof(ScalarRef) < sizeof(Bundle)) {
    return count_members<Bundle, Members..., AnyMember>();
  } else {
    return -1;
  }
}

// The two kinds differ in size, so the size of the whole tells how many there are of each.
template <class Bundle>
constexpr RowShape shape_of() {
  constexpr int members = count_members<Bundle>();
  constexpr int vectors = static_cast<int>(sizeof(Bundle) / sizeof(ScalarRef)) - members;
  static_assert(sizeof(Vector) == 2 * sizeof(ScalarRef));
  static_assert(members > 0 && vectors >= 0 && vectors <= members,
                "this struct may hold only Vectors and ScalarRefs");
  return {vectors, members - vectors};
}

}  // namespace detail
}  // namespace consensim
