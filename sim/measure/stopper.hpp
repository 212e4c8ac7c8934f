// Decides when a run ends, and says why.
#pragma once

#include <string>

#include <consensim/sim/measure/meter.hpp>

namespace consensim {

// How many tests in a row must meet the target: as the rule says, or else the method's default.
std::int64_t tests_to_hold(const Experiment& experiment, const StopRule& stop);

class Stopper {
 public:
  // `from_optimum` says where the readings' distances are measured from.
  Stopper(const Setup& setup, bool from_optimum);

  bool ended() const { return ended_; }
  Status status() const { return status_; }
  // `error` is that of the last iteration, which may not have been measured when the run ended.
  std::string reason(double error) const;
  std::int64_t iteration_limit() const { return iteration_limit_; }
  std::int64_t hold() const { return hold_; }
  bool has_budgets() const { return !stop_.budgets.empty(); }
  bool budgets_follow_clock() const {
    return std::ranges::any_of(stop_.budgets, &CostColumn::follows_clock, &Budget::cost);
  }
  // Whether the run's watcher may see this iteration.
  bool watches(std::int64_t iteration) const { return iteration >= next_look_; }

  // Whether the iteration that comes next may count. If it may not, the run has ended.
  bool in_time(Time time) {
    if (time <= stop_.time && time != never) return true;
    end_out_of_time(time);
    return false;
  }
  bool in_budget(const Progress& next);

  // Ends the run if the iteration that has just counted is its last. `period` is a Recurrence's.
  // Its error counts only if it is `tested`.
  void judge(const Progress& last, const Reading& reading, bool tested, std::int64_t period);
  // For a WrongAgreement.
  void end_agreed(std::int64_t iteration);
  // The first cause stands.
  void end(Status status, std::string reason);

 private:
  void note_scale(double distance);
  void end_out_of_time(Time time);
  // The reason is "the error is 0.5", and then `rest`.
  void end_short(Status status, std::string rest);
  bool runs_away(double distance, std::int64_t iterations) const;

  const StopRule& stop_;
  const decltype(RunOptions::watch)& watch_;
  std::int64_t next_look_ = watch_ ? 1 : unlimited;
  std::int64_t iteration_limit_;
  std::int64_t hold_;
  std::int64_t held_ = 0;  // tests in a row that have met the target
  bool from_optimum_;
  // Squared distances this many times larger than the run's first ones mean divergence.
  static constexpr double runaway = 1e10;
  double usual_distance_ = 0;
  int moves_ = 0;  // readings that have gone into `usual_distance_`
  bool ended_ = false;
  Status status_ = Status::failed;
  std::string reason_;
  bool tells_error_ = false;
};

}  // namespace consensim
