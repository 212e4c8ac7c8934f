// Shows how far a study is: a bar on a terminal, and now and then a plain line elsewhere.
#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

#include <consensim/study/run/workers.hpp>

namespace consensim::cli {

// Names, for as long as it lives, any Activity that has taken over two seconds. On a terminal that
// is one line, which it keeps rewriting and wipes at the end, so nothing else should be printed.
class ActivityDisplay {
 public:
  ActivityDisplay();
  ~ActivityDisplay();
  ActivityDisplay(const ActivityDisplay&) = delete;
  ActivityDisplay& operator=(const ActivityDisplay&) = delete;

  bool on_terminal() const { return on_terminal_; }
  // What the terminal's line starts with.
  void set_lead(std::string lead);

 private:
  void watch(const std::stop_token& stop);
  void redraw();

  bool on_terminal_;
  std::mutex mutex_;
  std::string lead_;
  std::string drawn_;
  std::jthread watcher_;
};

class ProgressDisplay {
 public:
  void update(const RunCounts& counts);
  // The tuner has begun this many runs of the algorithm.
  void update_tuning(std::string_view label, std::int64_t count);

 private:
  using Clock = std::chrono::steady_clock;

  bool is_due() const;
  void show(std::string_view activity);

  RunCounts counts_;
  ActivityDisplay line_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point shown_ = start_;
};

}  // namespace consensim::cli
