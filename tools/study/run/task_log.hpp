// Follows a task through its pilots and runs: it replays the pilots that the logbook has, keeps new
// ones and forecasts there, says how long the task will take, and ends its turn.
#pragma once

#include <set>
#include <string>

#include <consensim/study/forecast/forecast.hpp>
#include <consensim/study/run/alarm.hpp>
#include <consensim/study/run/run_task.hpp>

namespace consensim {

class TaskLog {
 public:
  // `describe` gives the record of an objective's forecast. All must outlive this.
  TaskLog(const Plan& plan, const Task& task, const TaskContext& context, Forecast& forecast,
          std::function<RunRecord(std::size_t objective)> describe);

  // A PilotHook. Throws Paused if the turn is over.
  Pilot pilot(const Value& settings, Fidelity fidelity, const std::function<Pilot()>& run);
  void end_search();
  // Of a run with given parameters that is under way. Returns whether it should give way to others.
  bool follow(const Value& settings, const Pilot& so_far);
  // Of a run with tuned parameters that is under way.
  void time_run(double seconds_per_iteration);
  // Writes what the logbook lacks.
  void flush();

  // As they have been so far.
  TaskSeconds seconds() const;

 private:
  void note(const Value& settings, const Pilot& pilot, Fidelity fidelity);
  void write_forecasts();
  bool is_due() const;
  void announce();
  double spent() const { return replayed_ + seconds_since(start_); }

  const Plan& plan_;
  const Task& task_;
  const TaskContext& context_;
  Forecast& forecast_;
  std::function<RunRecord(std::size_t)> describe_;

  Digest chain_;  // of the search and of all its pilots so far
  std::int64_t pilots_ = 0;
  double iterations_ = 0;  // of those
  std::string unwritten_;
  std::set<std::size_t> changed_;  // objectives whose forecasts are not yet written

  WallClock::time_point start_ = WallClock::now();
  WallClock::time_point announced_ = start_;
  // In seconds.
  double replayed_ = 0;  // that the pilots from the logbook once took
  double new_work_ = 0;  // of this turn
  double search_ = 0;    // once it has ended
  double run_rate_ = 0;  // for an iteration, as last seen on the real problem and network
};

}  // namespace consensim
