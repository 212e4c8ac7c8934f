// 128-bit hashes, which tell whether a kept run is the one that is asked for.
#pragma once

#include <compare>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace consensim {

struct Digest {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  auto operator<=>(const Digest&) const = default;
};

// In place of the key of a run whose method does not suit its sweep point. No journal holds it.
inline constexpr Digest left_out;

struct DigestHash {
  std::size_t operator()(const Digest& digest) const { return digest.low; }
};

// The bytes of digests as they lie in memory.
std::string_view bytes_of(std::span<const Digest> digests);
inline std::string bytes_of(Digest digest) { return std::string(bytes_of(std::span(&digest, 1))); }
// The way back, which passes over an incomplete last one.
std::vector<Digest> digests_in(std::string_view bytes);

Digest digest_of(std::string_view bytes);
Digest combine(std::initializer_list<Digest> parts);
// Stands for the seed and trial in a combination.
inline Digest draw_digest(std::uint64_t seed, std::uint64_t trial) { return {seed, trial}; }

// Of a file's contents.
Digest digest_file(const std::string& path);

// Of the program or shared library that holds this code.
Digest build_digest();

}  // namespace consensim
