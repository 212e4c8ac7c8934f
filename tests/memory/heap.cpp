#include "memory/heap.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

#include <malloc.h>

namespace {

consensim::testing::HeapUse use;
std::int64_t held = 0;

// The size that was asked for is kept in a piece's last bytes. Its usable size would not do: for a
// huge page's alignment that includes address space that is never touched, and varies by chance.
char* tail_of(void* memory) {
  return static_cast<char*>(memory) + malloc_usable_size(memory) - sizeof(std::size_t);
}

void* take(std::size_t bytes, std::size_t alignment) {
  void* memory = nullptr;
  if (posix_memalign(&memory, alignment, bytes + sizeof(bytes)) != 0) return nullptr;
  std::memcpy(tail_of(memory), &bytes, sizeof(bytes));
  ++use.allocations;
  held += static_cast<std::int64_t>(bytes);
  use.peak = std::max(use.peak, held);
  return memory;
}

void* or_throw(void* memory) { return memory != nullptr ? memory : throw std::bad_alloc(); }

void give_back(void* memory) {
  if (memory == nullptr) return;
  std::size_t bytes = 0;
  std::memcpy(&bytes, tail_of(memory), sizeof(bytes));
  held -= static_cast<std::int64_t>(bytes);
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
