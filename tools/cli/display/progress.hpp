// Shows how far a study is, and who leads: kept current on a terminal, and now and then elsewhere.
#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include <consensim/study/output/unfinished.hpp>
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
  // Whether to show any progress yet.
  bool is_wanted() const;
  // What the terminal's line starts with.
  void set_lead(std::string lead);
  // What stands above it.
  void set_table(std::vector<std::string> lines);

 private:
  void watch(const std::stop_token& stop);
  void redraw();

  bool on_terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::string lead_;
  std::vector<std::string> table_;
  std::string drawn_;
  std::jthread watcher_;
};

class ProgressDisplay {
 public:
  explicit ProgressDisplay(const KeptRuns& kept) : kept_(kept) {}

  void update(const RunCounts& counts);
  // The tuner has begun this many runs of the algorithm.
  void update_tuning(std::string_view label, std::int64_t count);

 private:
  using Clock = std::chrono::steady_clock;

  bool is_due() const;
  void show(std::string_view activity);
  // Returns whether there was a new one.
  bool show_table();

  KeptRuns kept_;
  bool begun_ = false;
  RunCounts counts_;
  ActivityDisplay line_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point shown_ = start_;
  std::vector<std::string> table_;
  Clock::time_point next_table_ = start_;
  std::chrono::seconds between_tables_{20};
};

}  // namespace consensim::cli
