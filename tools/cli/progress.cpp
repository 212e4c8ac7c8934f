#include "progress.hpp"

#include <cmath>
#include <condition_variable>
#include <cstdio>
#include <mutex>

#include <fmt/format.h>
#include <unistd.h>

#include <consensim/core/activity.hpp>

#include "terminal.hpp"

namespace consensim::cli {
namespace {

constexpr const char* wipe_line = "\r\x1b[K";

std::string rough_duration(double seconds) {
  if (seconds < 100) return fmt::format("{} s", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

void watch_activities(const std::stop_token& stop) {
  using namespace std::chrono_literals;
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any sleeper;
  for (auto pause = 2000ms;
       !sleeper.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); });) {
    const std::vector<std::string> lines = Activity::older_than(1900ms);
    pause = lines.empty() ? 200ms : 5000ms;
    if (!lines.empty() && isatty(STDERR_FILENO) != 0) std::fputs(wipe_line, stderr);
    for (const std::string& line : lines) print_status(line);
  }
}

}  // namespace

ActivityDisplay::ActivityDisplay() : watcher_(watch_activities) {}

ProgressDisplay::ProgressDisplay() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressDisplay::~ProgressDisplay() {
  if (on_terminal_) std::fputs(wipe_line, stderr);
}

void ProgressDisplay::update(const RunCounts& counts) {
  using namespace std::chrono_literals;
  if (counts.done == 0 && counts.reused > 0) {
    print_status(fmt::format("Reusing {}; {} to do.", counted(counts.reused, "finished run"),
                             with_commas(counts.to_do)));
  }
  const Clock::time_point now = Clock::now();
  const bool due = on_terminal_ ? counts.done == 0 || now - shown_ >= 100ms : now - shown_ >= 5s;
  if (!due || counts.done == counts.to_do) return;
  shown_ = now;

  const double share = static_cast<double>(counts.done) / static_cast<double>(counts.to_do);
  std::string text =
      fmt::format("{} of {}", with_commas(counts.done), counted(counts.to_do, "run"));
  if (counts.done > 0) {
    const double elapsed = std::chrono::duration<double>(now - start_).count();
    text += fmt::format(", about {} left", rough_duration(elapsed * (1 - share) / share));
  }
  if (!on_terminal_) return print_status(text);
  constexpr int width = 24;
  const std::string bar(static_cast<std::size_t>(share * width), '#');
  std::fputs(fmt::format("{}[{:<{}}] {}", wipe_line, bar, width, text).c_str(), stderr);
}

}  // namespace consensim::cli
