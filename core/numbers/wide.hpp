// One binary for every processor: a hot function is compiled once for each instruction set, and the
// widest that the processor has is chosen when the program runs. All versions give the same bits.
//
//   [[gnu::always_inline]] inline void scale(double* x, int count) { ... }
//   const auto fast_scale = widest<scale>();
#pragma once

namespace consensim {

enum class InstructionSet { baseline, avx2, avx512 };

// The widest available, or a narrower one named in the environment variable CONSENSIM_ISA.
InstructionSet instruction_set();

namespace detail {

template <auto Function, class Signature = decltype(Function)>
struct Versions;

template <auto Function, class Result, class... Arguments>
struct Versions<Function, Result (*)(Arguments...)> {
  [[gnu::flatten]] static Result baseline(Arguments... arguments) { return Function(arguments...); }
#if defined(__x86_64__)
  [[gnu::flatten, gnu::target("avx2,bmi,bmi2")]] static Result avx2(Arguments... arguments) {
    return Function(arguments...);
  }
  [[gnu::flatten, gnu::target("avx512f,avx512dq,avx512vl,avx512bw,bmi,bmi2")]] static Result avx512(
      Arguments... arguments) {
    return Function(arguments...);
  }
#else
  static constexpr auto avx2 = baseline;
  static constexpr auto avx512 = baseline;
#endif
};

}  // namespace detail

// A pointer to the best version of `Function`. Code that works a Block at a time gains nothing
// beyond AVX2, and says so with `Limit` to save build time.
template <auto Function, InstructionSet Limit = InstructionSet::avx512>
decltype(Function) widest() {
  using Versions = detail::Versions<Function>;
  const InstructionSet available = instruction_set();
  if constexpr (Limit == InstructionSet::avx512) {
    if (available == InstructionSet::avx512) return Versions::avx512;
  }
  return available == InstructionSet::baseline ? Versions::baseline : Versions::avx2;
}

}  // namespace consensim
