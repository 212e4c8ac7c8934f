// A few running sums, held in registers of the width that the processor really has. A Block would
// do for AVX2, but without it GCC passes each through memory. The sums are entry by entry, so every
// width gives the same bits.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include <consensim/core/numbers/vector.hpp>
#include <consensim/core/numbers/wide.hpp>

namespace consensim {

// `Count` numbers, in registers of at most `Width`.
template <int Count, int Width>
class Accumulator {
 public:
  [[gnu::always_inline]] void add(const double* from) {
    head_ += *reinterpret_cast<const Register*>(from);
    rest_.add(from + size);
  }
  [[gnu::always_inline]] void add(const double* from, double factor) {
    head_ += *reinterpret_cast<const Register*>(from) * factor;
    rest_.add(from + size, factor);
  }
  [[gnu::always_inline]] void add(const Accumulator& other) {
    head_ += other.head_;
    rest_.add(other.rest_);
  }
  [[gnu::always_inline]] void store(double* to) const {
    *reinterpret_cast<Register*>(to) = head_;
    rest_.store(to + size);
  }

 private:
  static constexpr int size = std::min<int>(Width, std::bit_floor<unsigned>(Count));
  using Register [[gnu::vector_size(8 * size), gnu::aligned(8)]] = double;

  Register head_{};
  Accumulator<Count - size, Width> rest_;
};

template <int Width>
class Accumulator<0, Width> {
 public:
  void add(const auto&... /*any*/) {}
  void store(double* /*to*/) const {}
};

// A pointer to the version of Loop::run<Width> for the widest registers that there are, up to
// `Limit`.
template <class Loop, InstructionSet Limit = InstructionSet::avx512>
auto for_widest_registers() {
#if defined(__x86_64__)
  if constexpr (Limit == InstructionSet::avx512) {
    if (instruction_set() == Limit) return &detail::Versions<&Loop::template run<8>>::avx512;
  }
  if (instruction_set() != InstructionSet::baseline) {
    return &detail::Versions<&Loop::template run<4>>::avx2;
  }
#endif
  return &detail::Versions<&Loop::template run<2>>::baseline;
}

// The same for rows of `size` numbers. Short rows have a Loop for their number of blocks, with
// registers up to `Limit`, and Loop<0> is for any.
template <template <int Blocks> class Loop, InstructionSet Limit = InstructionSet::avx512>
auto for_rows_of(int size) {
  const std::array versions{
      for_widest_registers<Loop<1>, Limit>(), for_widest_registers<Loop<2>, Limit>(),
      for_widest_registers<Loop<3>, Limit>(), for_widest_registers<Loop<4>, Limit>(),
      for_widest_registers<Loop<5>, Limit>(), for_widest_registers<Loop<6>, Limit>(),
      for_widest_registers<Loop<0>>()};
  return versions[std::clamp<std::size_t>(blocks_for(size), 1, versions.size()) - 1];
}

}  // namespace consensim
