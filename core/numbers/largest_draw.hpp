// The largest of many random draws, which is all that a barrier needs to know of them.
#pragma once

#include <cstdint>

#include <consensim/core/numbers/random.hpp>

namespace consensim {

// `largest_draw` is quickest on a multiple of this many.
inline constexpr std::uint32_t draw_batch = 64;

// Of the stream's first `count` draws, or 0 if there is none. With `masks`, only those count whose
// mask has all bits set; the others have none.
std::uint64_t largest_draw(Stream stream, std::uint32_t count, const std::int8_t* masks = nullptr);

}  // namespace consensim
