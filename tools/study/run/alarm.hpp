// Wall time, by which work is shared out and cut short. No result depends on it.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>

namespace consensim {

using WallClock = std::chrono::steady_clock;
using Deadline = std::optional<WallClock::time_point>;

double seconds_since(WallClock::time_point start);
Deadline deadline_in(double seconds);

// Calls `work`, and sets `interrupt` if the deadline comes first. It then returns quietly, with the
// flag cleared again.
void until(Deadline deadline, std::atomic<bool>& interrupt, const std::function<void()>& work);

}  // namespace consensim
