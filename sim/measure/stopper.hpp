// Decides when a run ends, and says why.
#pragma once

#include <string>

#include <consensim/sim/measure/gauge.hpp>

namespace consensim {

class Stopper {
 public:
  explicit Stopper(const Setup& setup);

  bool ended() const { return ended_; }
  Status status() const { return status_; }
  const std::string& reason() const { return reason_; }
  std::int64_t iteration_limit() const { return iteration_limit_; }
  bool has_budgets() const { return !stop_.budgets.empty(); }

  // Whether the iteration that follows `last` may count. If it may not, the run has ended.
  bool in_time(Time time, const Progress& last) {
    if (time <= stop_.time && time != never) return true;
    end_out_of_time(time, last);
    return false;
  }
  bool in_budget(const Progress& next, const Progress& last);

  // Ends the run if the iteration that has just counted is its last. `period` is a Recurrence's.
  void judge(const Progress& last, const Reading& reading, std::int64_t period);
  // The first cause stands.
  void end(Status status, std::string reason);

 private:
  void note_scale(double distance);
  void end_out_of_time(Time time, const Progress& last);

  const StopRule& stop_;
  const decltype(RunOptions::watch)& watch_;
  std::int64_t next_look_ = watch_ ? 1 : unlimited;
  std::int64_t iteration_limit_;
  // Squared distances this many times larger than the run's first ones mean divergence.
  static constexpr double runaway = 1e10;
  double usual_distance_ = 0;
  int moves_ = 0;  // readings that have gone into `usual_distance_`
  bool ended_ = false;
  Status status_ = Status::failed;
  std::string reason_;
};

}  // namespace consensim
