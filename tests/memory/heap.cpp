#include "memory/heap.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#include <malloc.h>

namespace {

consensim::testing::HeapUse use;
std::int64_t held = 0;

void* take(std::size_t bytes, std::size_t alignment) {
  void* memory = nullptr;
  if (posix_memalign(&memory, alignment, std::max<std::size_t>(bytes, 1)) != 0) return nullptr;
  ++use.allocations;
  held += static_cast<std::int64_t>(malloc_usable_size(memory));
  use.peak = std::max(use.peak, held);
  return memory;
}

void* or_throw(void* memory) { return memory != nullptr ? memory : throw std::bad_alloc(); }

void give_back(void* memory) {
  held -= static_cast<std::int64_t>(malloc_usable_size(memory));
  std::free(memory);
}

}  // namespace

void* operator new(std::size_t bytes) { return or_throw(take(bytes, 16)); }
void* operator new(std::size_t bytes, const std::nothrow_t&) noexcept { return take(bytes, 16); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return or_throw(take(bytes, static_cast<std::size_t>(alignment)));
}
void operator delete(void* memory) noexcept { give_back(memory); }
void operator delete(void* memory, std::size_t) noexcept { give_back(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { give_back(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { give_back(memory); }

consensim::testing::HeapUse consensim::testing::heap_use_of(const std::function<void()>& action) {
  use = {};
  held = 0;
  action();
  return use;
}
