// Shows how far a study is: a bar on a terminal, and now and then a plain line elsewhere.
#pragma once

#include <chrono>
#include <thread>
#include <string_view>

#include <consensim/study/run/workers.hpp>

namespace consensim::cli {

class ProgressDisplay {
 public:
  ProgressDisplay();
  ~ProgressDisplay();  // wipes the bar
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;

  void update(const RunCounts& counts);
  // The tuner has begun this many runs of the algorithm.
  void update_tuning(std::string_view label, std::int64_t count);

 private:
  using Clock = std::chrono::steady_clock;

  bool is_due() const;
  void show(std::string_view activity);

  RunCounts counts_;
  bool on_terminal_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point shown_ = start_;
};

// Names, for as long as it lives, each Activity that has taken over two seconds.
class ActivityDisplay {
 public:
  ActivityDisplay();

 private:
  std::jthread watcher_;
};

}  // namespace consensim::cli
