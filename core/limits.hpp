// Limits on input, set above real use. Input past one is refused before memory is allocated for it.
#pragma once

#include <cstdint>
#include <string>

namespace consensim::limits {

inline constexpr std::int64_t file_bytes = std::int64_t{2} << 30;
inline constexpr std::int64_t scenario_bytes = std::int64_t{256} << 20;
inline constexpr int nesting = 64;
inline constexpr std::int64_t nodes = 50'000'000;
inline constexpr std::int64_t edges = 500'000'000;
inline constexpr int dimension = 10'000'000;
inline constexpr int columns = 100'000;
inline constexpr std::int64_t runs = 10'000'000;

// The machine's memory, or the limit that control groups or ulimit set on this process.
double machine_memory();

// How many cores this process can keep busy, by its affinity and its control groups' quota.
int cores();

// Throws an InputError at `place` when `what` needs more than the machine's memory.
void require_memory(double bytes, const std::string& place, const std::string& what);

}  // namespace consensim::limits
