#include "display/progress.hpp"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <cstdio>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/settings/names.hpp>

#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

constexpr const char* wipe_line = "\r\x1b[K";

std::string rough_duration(double seconds) {
  if (seconds < 100) return fmt::format("{} s", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

constexpr std::chrono::milliseconds long_enough{2000};

}  // namespace

ActivityDisplay::ActivityDisplay()
    : on_terminal_(isatty(STDERR_FILENO) != 0),
      watcher_([this](const std::stop_token& stop) { watch(stop); }) {}

ActivityDisplay::~ActivityDisplay() {
  watcher_.request_stop();
  watcher_.join();
  if (!drawn_.empty()) std::fputs(wipe_line, stderr);
}

void ActivityDisplay::set_lead(std::string lead) {
  const std::scoped_lock lock(mutex_);
  lead_ = std::move(lead);
  redraw();
}

// A log gets a line after 5 s more, then 10, and so on up to one a minute.
void ActivityDisplay::watch(const std::stop_token& stop) {
  using namespace std::chrono_literals;
  std::unique_lock lock(mutex_);
  std::condition_variable_any sleeper;
  std::chrono::milliseconds pause = long_enough;
  std::chrono::milliseconds between_lines = 5s;
  while (!sleeper.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); })) {
    pause = 250ms;
    if (on_terminal_) {
      redraw();
    } else if (const auto lines = Activity::older_than(long_enough); !lines.empty()) {
      print_status(lines.front());
      pause =
          std::exchange(between_lines, std::min<std::chrono::milliseconds>(2 * between_lines, 60s));
    }
  }
}

void ActivityDisplay::redraw() {
  std::string line = lead_;
  if (const auto lines = Activity::older_than(long_enough); !lines.empty()) {
    line += (line.empty() ? "" : ". ") + harmless(lines.front());
  }
  if (line == drawn_) return;
  // Wrapping is off meanwhile, since only one line can be wiped.
  std::fputs(fmt::format("{}\x1b[?7l{}\x1b[?7h", wipe_line, line).c_str(), stderr);
  drawn_ = std::move(line);
}

void ProgressDisplay::update(const RunCounts& counts) {
  counts_ = counts;
  if (counts.done == 0 && counts.reused > 0) {
    print_status(fmt::format("Reusing {}; {} to do.", counted(counts.reused, "finished run"),
                             with_commas(counts.to_do)));
  }
  if (counts.done < counts.to_do && (is_due() || (line_.on_terminal() && counts.done == 0)))
    show("");
}

void ProgressDisplay::update_tuning(std::string_view label, std::int64_t count) {
  if (!is_due()) return;
  // Short, so that the line has room for all of it.
  show(fmt::format("; tuning {}, try {}", harmless(whole_characters(label, 18)), count));
}

bool ProgressDisplay::is_due() const {
  using namespace std::chrono_literals;
  return Clock::now() - shown_ >= (line_.on_terminal() ? 100ms : 5000ms);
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
  if (!line_.on_terminal()) return print_status(text);
  constexpr int width = 16;
  const std::string bar(static_cast<std::size_t>(share * width), '#');
  line_.set_lead(fmt::format("[{:<{}}] {}", bar, width, text));
}

}  // namespace consensim::cli
