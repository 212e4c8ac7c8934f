#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

#include <consensim/sim/model/run.hpp>
#include <consensim/study/run/alarm.hpp>

namespace consensim {

double seconds_since(WallClock::time_point start) {
  return std::chrono::duration<double>(WallClock::now() - start).count();
}

Deadline deadline_in(double seconds) {
  constexpr double century = 3.2e9;  // the clock ends before three have passed
  const std::chrono::duration<double> wait(std::min(seconds, century));
  return WallClock::now() + std::chrono::duration_cast<WallClock::duration>(wait);
}

void until(Deadline deadline, std::atomic<bool>& interrupt, const std::function<void()>& work) {
  if (!deadline) return work();
  bool rang = false;
  try {
    const std::jthread alarm([&](const std::stop_token& stop) {
      std::mutex mutex;
      std::unique_lock lock(mutex);
      std::condition_variable_any().wait_until(lock, stop, *deadline, [] { return false; });
      rang = !stop.stop_requested() && !interrupt.exchange(true);
    });
    work();
  } catch (const Interrupted&) {
    if (!rang) throw;
  }
  if (rang) interrupt = false;
}

}  // namespace consensim
