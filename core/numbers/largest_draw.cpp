#include <algorithm>

#include <consensim/core/numbers/largest_draw.hpp>
#include <consensim/core/numbers/wide.hpp>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace consensim {
namespace {

// Of the draws from `first` to before `last`.
template <bool Masked>
[[gnu::always_inline]] inline std::uint64_t largest_between(Stream stream, std::size_t first,
                                                            std::size_t last,
                                                            const std::int8_t* masks) {
  Random random(stream.skip(first));
  std::uint64_t largest = 0;
  for (std::size_t i = first; i < last; ++i) {
    const std::int64_t mask = Masked ? masks[i] : -1;
    largest = std::max(largest, random.bits() & static_cast<std::uint64_t>(mask));
  }
  return largest;
}

}  // namespace

#if defined(__x86_64__)

// AVX2 can neither multiply nor compare whole draws quickly. Their first 31 bits cost half as much,
// and tell in which batch the largest lies.
class detail::LeadingBits {
 public:
  [[gnu::target("avx2")]] explicit LeadingBits(Stream stream)
      : keys_(stream.key_ + Words{1, 2, 3, 4} * Stream::step) {}

  // The largest in the next batch.
  template <bool Masked>
  [[gnu::target("avx2")]] std::uint32_t next_batch(const std::int8_t* masks) {
    Halves largest{};
#pragma GCC unroll 1
    for (std::size_t i = 0; i < draw_batch; i += 4, keys_ += 4 * Stream::step) {
      const Words mixed = times<true>(keys_ ^ (keys_ >> 30), Stream::first_factor);
      auto draws = Halves(times<false>(mixed ^ (mixed >> 27), Stream::second_factor));
      if constexpr (Masked) draws &= Halves(_mm256_cvtepi8_epi64(_mm_loadu_si32(masks + i)));
      largest = draws > largest ? draws : largest;
    }
    // The generator's last shift, which is left out, changes all but 31 bits.
    return std::max({largest[1], largest[3], largest[5], largest[7]}) >> 1;
  }

 private:
  using Words [[gnu::vector_size(32)]] = std::uint64_t;
  using Halves [[gnu::vector_size(32)]] = std::uint32_t;

  // Unless it is `Whole`, only the upper half of each product is right.
  template <bool Whole>
  [[gnu::target("avx2")]] static Words times(Words x, std::uint64_t factor) {
    const Words lows = Words(_mm256_mul_epu32(__m256i(x), __m256i(Words{} + factor)));
    const Halves crossed = Halves(x) * Halves(Words{} + std::rotl(factor, 32));
    const Halves upper = crossed + Halves(Words(crossed) << 32);
    return Words(Halves(lows) + (Whole ? Halves(Words(upper) & 0xffffffff00000000) : upper));
  }

  Words keys_;
};

namespace {

template <bool Masked>
[[gnu::flatten, gnu::target("avx2,bmi,bmi2")]] std::uint64_t largest_by_leading_bits(
    Stream stream, std::size_t first, std::size_t last, const std::int8_t* masks) {
  detail::LeadingBits leading(stream.skip(first));
  // The best bits, above the place of the first batch that has them, and of the last. These are
  // nearly always the same. There is no branch, since a new best cannot be predicted.
  std::uint64_t earliest = ~std::uint32_t{0};
  std::uint64_t latest = 0;
  for (; first + draw_batch <= last; first += draw_batch) {
    const std::uint64_t bits = leading.next_batch<Masked>(Masked ? masks + first : nullptr);
    earliest = std::max(earliest, bits << 32 | ~static_cast<std::uint32_t>(first));
    latest = std::max(latest, bits << 32 | (first + draw_batch));
  }
  const std::size_t from = ~static_cast<std::uint32_t>(earliest);
  const std::size_t to = static_cast<std::uint32_t>(latest);
  return std::max(largest_between<Masked>(stream, from, to, masks),
                  largest_between<Masked>(stream, first, last, masks));
}

}  // namespace

#endif

namespace {

template <bool Masked>
auto quickest_search() {
#if defined(__x86_64__)
  if (instruction_set() == InstructionSet::avx2) return &largest_by_leading_bits<Masked>;
#endif
  return widest<&largest_between<Masked>>();
}

}  // namespace

std::uint64_t largest_draw(Stream stream, std::uint32_t count, const std::int8_t* masks) {
  static const auto of_all = quickest_search<false>();
  static const auto of_some = quickest_search<true>();
  return (masks == nullptr ? of_all : of_some)(stream, 0, count, masks);
}

}  // namespace consensim
