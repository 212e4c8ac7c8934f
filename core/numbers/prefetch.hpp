// Asking early for numbers that are about to be used lets their trips from memory overlap.
//
// A function that does nothing else must be inlined, or GCC finds that it has no effect and drops
// the call.
#pragma once

#include <algorithm>

#include <consensim/core/numbers/rows.hpp>

namespace consensim {

// Only the first of many; the processor follows on by itself.
[[gnu::always_inline]] inline void prefetch_numbers(const double* data, std::size_t count) {
  constexpr std::size_t line = 8;
  const std::size_t last = std::min(count, 32 * line) - 1;
  for (std::size_t i = 0; i < last; i += line) __builtin_prefetch(data + i);
  __builtin_prefetch(data + last);
}

// Only the two ends, which is all of a short row and takes no loop.
[[gnu::always_inline]] inline void prefetch_row(const Rows& rows, std::size_t row) {
  __builtin_prefetch(rows.data(row));
  __builtin_prefetch(rows.data(row + 1) - 1);
}

}  // namespace consensim
