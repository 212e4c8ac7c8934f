// Elementary functions that give the same bits on every processor and compiler, which the C
// library's do not. They use only IEEE arithmetic, and have no branches so that loops vectorise.
#pragma once

#include <bit>
#include <cstdint>

namespace consensim::math {

namespace detail {
// log 2 in two parts; the first has trailing zeros, so that its multiples are exact.
inline constexpr double log2_high = 0x1.62e42fee00000p-1;
inline constexpr double log2_low = 0x1.a39ef35793c76p-33;
}  // namespace detail

// For positive normal x; within 1 unit in the last place.
[[gnu::always_inline]] inline double log(double x) {
  // x = 2^k m with m from sqrt(1/2) to sqrt(2).
  constexpr std::uint64_t root_half = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t one = 0x3ff0000000000000;
  const std::uint64_t shifted = std::bit_cast<std::uint64_t>(x) + (one - root_half);
  const double k = std::bit_cast<double>((shifted >> 52) | 0x4330000000000000) - (0x1p52 + 1023);
  const double f = std::bit_cast<double>((shifted & 0x000fffffffffffff) + root_half) - 1;
  // log m = 2 atanh(s), by its Taylor series in two interleaved halves.
  const double s = f / (2 + f);
  const double z = s * s;
  const double w = z * z;
  const double odd = 2.0 / 3 + w * (2.0 / 7 + w * (2.0 / 11 + w * (2.0 / 15 + w * (2.0 / 19))));
  const double even = 2.0 / 5 + w * (2.0 / 9 + w * (2.0 / 13 + w * (2.0 / 17 + w * (2.0 / 21))));
  const double half_square = 0.5 * f * f;
  const double tail = s * (half_square + (z * odd + w * even)) + k * detail::log2_low;
  return k * detail::log2_high - ((half_square - tail) - f);
}

// Within 2 units in the last place. Gives 0 below -708 and infinity above 709.
[[gnu::always_inline]] inline double exp(double x) {
  // x = k log 2 + r; adding `shift` leaves the nearest integer k in the low bits.
  constexpr double shift = 0x1.8p52;
  const double shifted = x * 0x1.71547652b82fep0 + shift;
  const double k = shifted - shift;
  const double r = (x - k * detail::log2_high) - k * detail::log2_low;
  const double w = r * r;
  const double even =
      1.0 / 2 +
      w * (1.0 / 24 +
           w * (1.0 / 720 + w * (1.0 / 40320 + w * (1.0 / 3628800 + w * (1.0 / 479001600)))));
  const double odd =
      1.0 / 6 +
      w * (1.0 / 120 +
           w * (1.0 / 5040 + w * (1.0 / 362880 + w * (1.0 / 39916800 + w * (1.0 / 6227020800)))));
  const double scale = std::bit_cast<double>((std::bit_cast<std::uint64_t>(shifted) + 1023) << 52);
  const double value = (1 + (r + w * (even + r * odd))) * scale;
  const double floored = x < -708 ? 0 : value;
  return x > 709 ? __builtin_inf() : floored;
}

// For positive normal `base`.
[[gnu::always_inline]] inline double pow(double base, double exponent) {
  return exp(exponent * log(base));
}

// The standard normal value below which a share `probability` of draws fall.
double normal_quantile(double probability);

}  // namespace consensim::math
