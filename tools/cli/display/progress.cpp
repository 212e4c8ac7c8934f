#include "display/progress.hpp"

#include <algorithm>
#include <condition_variable>
#include <cstdio>
#include <ctime>
#include <utility>

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/settings/names.hpp>

#include "display/cost_table.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

// Wipes so many lines above the cursor, and its own.
std::string wipe(std::ptrdiff_t above) {
  return above > 0 ? fmt::format("\x1b[{}A\r\x1b[J", above) : "\r\x1b[K";
}

// The cursor cannot go back to lines that have scrolled away.
std::size_t room_on_terminal() {
  constexpr std::size_t usual = 24;
  winsize window{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_row > 0;
  return (known ? window.ws_row : usual) - 1;
}

constexpr std::chrono::milliseconds long_enough{2000};

}  // namespace

ActivityDisplay::ActivityDisplay()
    : on_terminal_(isatty(STDERR_FILENO) != 0),
      watcher_([this](const std::stop_token& stop) { watch(stop); }) {}

ActivityDisplay::~ActivityDisplay() {
  watcher_.request_stop();
  watcher_.join();
  if (!drawn_.empty()) std::fputs(wipe(std::ranges::count(drawn_, '\n')).c_str(), stderr);
}

// Nothing can be wiped from a log. Whether the work is long enough to go there is judged by the
// processor's time, so that a brief study prints the same on a busy machine as on an idle one.
bool ActivityDisplay::is_wanted() const {
  using namespace std::chrono_literals;
  return on_terminal_ || std::clock() >= 5 * CLOCKS_PER_SEC ||
         std::chrono::steady_clock::now() - start_ >= 60s;
}

void ActivityDisplay::set_lead(std::string lead) {
  const std::scoped_lock lock(mutex_);
  lead_ = std::move(lead);
  redraw();
}

void ActivityDisplay::set_table(std::vector<std::string> lines) {
  const std::scoped_lock lock(mutex_);
  table_ = std::move(lines);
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
    } else if (const auto lines = Activity::older_than(long_enough);
               !lines.empty() && is_wanted()) {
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
  std::string text;
  for (std::size_t i = 0; i < std::min(table_.size(), room_on_terminal()); ++i) {
    text += harmless(table_[i]) + '\n';
  }
  text += line;
  if (text == drawn_) return;
  // Wrapping is off meanwhile, so that the lines to wipe can be counted.
  std::fputs(
      fmt::format("{}\x1b[?7l{}\x1b[?7h", wipe(std::ranges::count(drawn_, '\n')), text).c_str(),
      stderr);
  drawn_ = std::move(text);
}

void ProgressDisplay::update(const RunCounts& counts) {
  const bool is_first = !std::exchange(begun_, true);
  counts_ = counts;
  if (is_first && counts.reused > 0) {
    print_status(fmt::format("Reusing {}; {} to do.", counted(counts.reused, "finished run"),
                             with_commas(counts.to_do)));
  }
  if (counts.complete() || !line_.is_wanted()) return;
  const bool has_table = show_table();
  if (has_table || is_due() || (line_.on_terminal() && is_first)) show("");
}

// A log gets the first table at once, and then one that has changed after 20 s, 40 s and so on.
bool ProgressDisplay::show_table() {
  using namespace std::chrono_literals;
  if (Clock::now() - start_ < long_enough || Clock::now() < next_table_) return false;
  const Scenario& scenario = kept_.scenario;
  const std::int64_t place = counts_.first_point;
  std::vector<MethodTrials> methods = standings(kept_, place);
  next_table_ = Clock::now() + 250ms;
  if (methods.empty()) return false;
  const Value stop = scenario.section("stop", place).settings;
  const PointSummary point(std::move(methods), stop);
  ErrorStyle style;
  for (const MethodTrials& method : point.methods) {
    for (const Ending& ending : method.lead().endings) style.add(ending);
  }
  CostTable table(scenario.labels(), {&point, 1}, style.is_accuracy(stop["metric"].text()), true);
  std::vector<std::string> lines = table_lines(table.rows(point), 2, STDERR_FILENO);
  const std::string where = scenario.axes().empty() ? "" : " at " + scenario.describe(place);
  lines.push_back(fmt::format("Provisional{}. {}", where, table.legend()));
  if (lines == table_) return false;
  table_ = lines;
  if (line_.on_terminal()) {
    line_.set_table(std::move(lines));
    return true;
  }
  for (const std::string& line : lines) print_status(line);
  next_table_ = Clock::now() + between_tables_;
  between_tables_ *= 2;
  return true;
}

void ProgressDisplay::update_tuning(std::string_view label, std::int64_t count) {
  if (!is_due() || !line_.is_wanted()) return;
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
  if (counts_.seconds_left) {
    text += fmt::format(", about {} left", rough_duration(*counts_.seconds_left));
  }
  text += activity;
  if (!line_.on_terminal()) return print_status(text);
  constexpr int width = 16;
  const std::string bar(static_cast<std::size_t>(share * width), '#');
  line_.set_lead(fmt::format("[{:<{}}] {}", bar, width, text));
}

}  // namespace consensim::cli
