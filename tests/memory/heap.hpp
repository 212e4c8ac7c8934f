// Watches everything that this program allocates. For one thread.
#pragma once

#include <cstdint>
#include <functional>

namespace consensim::testing {

struct HeapUse {
  std::int64_t allocations = 0;
  std::int64_t peak = 0;  // bytes above those held before
};

HeapUse heap_use_of(const std::function<void()>& action);

}  // namespace consensim::testing
