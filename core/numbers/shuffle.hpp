// Fisher and Yates's shuffle. The standard one differs between libraries.
#pragma once

#include <ranges>
#include <utility>

#include <consensim/core/numbers/random.hpp>

namespace consensim {

void shuffle(std::ranges::random_access_range auto&& items, Random& random) {
  for (std::size_t left = items.size(); left > 1; --left) {
    std::swap(items[left - 1], items[random.below(left)]);
  }
}

void shuffle(std::ranges::random_access_range auto&& items, Stream stream) {
  Random random(stream);
  shuffle(items, random);
}

}  // namespace consensim
