#include <utility>

#include <consensim/study/output/unfinished.hpp>
#include <consensim/study/plan/checks.hpp>
#include <consensim/study/run/brief_start.hpp>
#include <consensim/study/study.hpp>

namespace consensim {

Study::Study(Scenario scenario, const Catalogue& catalogue, Engine engine)
    : scenario_(std::move(scenario)), plan_(make_plan(scenario_, catalogue, engine)) {}

Notes Study::check() { return check_plan(plan_, instances_); }

std::optional<double> Study::rough_seconds(int jobs) {
  const double so_far = seconds_since(begun_);
  const auto runs = estimate_seconds(plan_, instances_, affordable_jobs(plan_, jobs));
  return runs ? std::optional(so_far + *runs) : std::nullopt;
}

RunCounts Study::run(ResultFolder& folder, const Workers& workers, std::atomic<bool>& interrupt) {
  mark_unfinished(scenario_, plan_.keys, folder);
  return run_pending(plan_, instances_, folder, workers, interrupt);
}

Outcome Study::write(ResultFolder& folder) const {
  Outcome outcome = write_results(scenario_, plan_.keys, folder);
  outcome.readings = plan_.readings;
  outcome.caution = plan_.caution;
  return outcome;
}

RunRecord Study::run_one(RunIndex index) {
  const std::atomic<bool> interrupt = false;
  return std::move(
      run_task(plan_, {scenario_.run_at(index)}, {instances_, interrupt}).records.front());
}

}  // namespace consensim
