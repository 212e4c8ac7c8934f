// Randomness is named, not consumed in order: a draw is a pure function of a stream and an index.
//
// The generator is SplitMix64 (Steele, Lea and Flood, 2014) used as a counter-based one: draw i of
// a stream is output i of the generator seeded with the stream's key. It needs two multiplications,
// so that a whole round's draws vectorise.
#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

namespace consensim {

namespace detail {
class LeadingBits;
}  // namespace detail

// Maps 64 random bits to a number strictly between 0 and 1, in order.
constexpr double to_uniform(std::uint64_t bits) {
  constexpr std::uint64_t one = 0x3ff0000000000000;
  return std::bit_cast<double>(one | (bits >> 12)) - (1 - 0x1p-53);
}

class Stream {
 public:
  constexpr explicit Stream(std::uint64_t key = 0) : key_(key) {}

  constexpr std::uint64_t bits(std::uint64_t index) const { return mix(key_ + (index + 1) * step); }
  constexpr double uniform(std::uint64_t index) const { return to_uniform(bits(index)); }

  // Independent streams within this one.
  constexpr Stream child(std::uint64_t index) const { return Stream(mix(~bits(index))); }
  constexpr Stream child(std::string_view name) const {
    Stream named = child(~std::uint64_t{0});
    for (const char letter : name) named = named.child(static_cast<unsigned char>(letter));
    return named;
  }

  // The stream whose draw 0 is this one's draw `count`.
  constexpr Stream skip(std::uint64_t count) const { return Stream(key_ + count * step); }

 private:
  friend class detail::LeadingBits;

  static constexpr std::uint64_t step = 0x9e3779b97f4a7c15;
  static constexpr std::uint64_t first_factor = 0xbf58476d1ce4e5b9;
  static constexpr std::uint64_t second_factor = 0x94d049bb133111eb;

  static constexpr std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * first_factor;
    z = (z ^ (z >> 27)) * second_factor;
    return z ^ (z >> 31);
  }

  std::uint64_t key_;
};

// Everything random in one trial of a scenario comes from children of this stream.
constexpr Stream trial_stream(std::uint64_t seed, std::uint64_t trial) {
  return Stream(seed).child("trial").child(trial);
}

// Takes a stream's draws one after another.
class Random {
 public:
  constexpr explicit Random(Stream stream) : rest_(stream) {}

  constexpr std::uint64_t bits() {
    const std::uint64_t draw = rest_.bits(0);
    rest_ = rest_.skip(1);
    return draw;
  }
  constexpr double uniform() { return to_uniform(bits()); }
  // One of 0 to count - 1. The bias, at most count / 2^64, is far below anything measurable.
  constexpr std::uint64_t below(std::uint64_t count) {
    return static_cast<std::uint64_t>((static_cast<__uint128_t>(bits()) * count) >> 64);
  }

 private:
  Stream rest_;
};

}  // namespace consensim
