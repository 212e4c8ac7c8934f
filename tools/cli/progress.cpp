#include "progress.hpp"

#include <cmath>
#include <condition_variable>
#include <cstdio>
#include <mutex>

#include <fmt/format.h>
#include <unistd.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/settings/names.hpp>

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
  counts_ = counts;
  if (counts.done == 0 && counts.reused > 0) {
    print_status(fmt::format("Reusing {}; {} to do.", counted(counts.reused, "finished run"),
                             with_commas(counts.to_do)));
  }
  if (counts.done < counts.to_do && (is_due() || (on_terminal_ && counts.done == 0))) show("");
}

void ProgressDisplay::update_tuning(std::string_view label, std::int64_t count) {
  if (!is_due()) return;
  // Short, since a bar that wraps cannot be wiped.
  show(fmt::format("; tuning {}, try {}", harmless(whole_characters(label, 18)), count));
}

bool ProgressDisplay::is_due() const {
  using namespace std::chrono_literals;
  return Clock::now() - shown_ >= (on_terminal_ ? 100ms : 5000ms);
}

void ProgressDisplay::show(std::string_view activity) {
  shown_ = Clock::now();
  const double share = static_cast<double>(counts_.done) / static_cast<double>(counts_.to_do);
  std::string text =
      fmt::format("{} of {}", with_commas(counts_.done), counted(counts_.to_do, "run"));
  if (counts_.done > 0) {
    const double elapsed = std::chrono::duration<double>(shown_ - start_).count();
    text += fmt::format(", about {} left", rough_duration(elapsed * (1 - share) / share));
  }
  text += activity;
  if (!on_terminal_) return print_status(text);
  constexpr int width = 16;
  const std::string bar(static_cast<std::size_t>(share * width), '#');
  std::fputs(fmt::format("{}[{:<{}}] {:.60}", wipe_line, bar, width, text).c_str(), stderr);
}

}  // namespace consensim::cli
