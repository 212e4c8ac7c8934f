// Simulated time: a count of nanoseconds that sticks at `never` instead of wrapping.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

namespace consensim {

using Time = std::int64_t;

inline constexpr Time never = std::numeric_limits<Time>::max();

// `duration` after `start`. Neither may be negative.
constexpr Time after(Time start, Time duration) {
  const auto sum = static_cast<std::uint64_t>(start) + static_cast<std::uint64_t>(duration);
  return static_cast<Time>(std::min(sum, static_cast<std::uint64_t>(never)));
}

// Rounds a non-negative number of nanoseconds to the nearest, halves upward.
constexpr Time round_to_time(double nanoseconds) {
  // From 2^52 on a double is whole already, and adding a half would round it to even.
  const double shifted = nanoseconds < 0x1p52 ? nanoseconds + 0.5 : nanoseconds;
  return shifted < 0x1p63 ? static_cast<Time>(shifted) : never;
}

}  // namespace consensim
