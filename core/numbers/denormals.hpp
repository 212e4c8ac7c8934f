// Late in a run, differences shrink into the denormal range, where arithmetic is many times slower
// on some processors. Numbers below 1e-308 matter to no result, so runs treat them as 0.
#pragma once

#include <cstdint>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace consensim {

// Flushes denormals to zero on this thread for as long as it lives.
class NoDenormals {
 public:
  NoDenormals() : saved_(read()) { write(saved_ | flush); }
  ~NoDenormals() { write(saved_); }
  NoDenormals(const NoDenormals&) = delete;
  NoDenormals& operator=(const NoDenormals&) = delete;

 private:
#if defined(__x86_64__)
  static constexpr std::uint64_t flush = 0x8040;  // results and inputs
  static std::uint64_t read() { return _mm_getcsr(); }
  static void write(std::uint64_t flags) { _mm_setcsr(static_cast<unsigned>(flags)); }
#elif defined(__aarch64__)
  static constexpr std::uint64_t flush = 1 << 24;
  static std::uint64_t read() {
    std::uint64_t flags = 0;
    asm volatile("mrs %0, fpcr" : "=r"(flags));
    return flags;
  }
  static void write(std::uint64_t flags) { asm volatile("msr fpcr, %0" : : "r"(flags)); }
#else
  static constexpr std::uint64_t flush = 0;
  static std::uint64_t read() { return 0; }
  static void write(std::uint64_t /*flags*/) {}
#endif

  std::uint64_t saved_;
};

}  // namespace consensim
