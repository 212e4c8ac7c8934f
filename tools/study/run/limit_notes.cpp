#include <algorithm>

#include <fmt/format.h>

#include <consensim/study/run/limit_notes.hpp>
#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/store/known_notes.hpp>

namespace consensim {
namespace {

bool has_only_budgets(const StopRule& stop) {
  return stop.error == 0 && !stop.budgets.empty() && !stop.iterations && stop.time == never;
}

bool is_unlimited_and_exact(const StopRule& stop, const Progress& now) {
  const auto is_idle = [&](const Budget& budget) { return budget.cost->of(now) == 0; };
  const double floor = rounding_floor(stop.metric);
  return std::ranges::all_of(stop.budgets, is_idle) && floor > 0 && now.error <= floor;
}

}  // namespace

void end_at_rounding_if_unlimited(RunOptions& options) {
  if (!has_only_budgets(options.stop)) return;
  options.watch = [stop = options.stop](const Progress& now) -> std::int64_t {
    return is_unlimited_and_exact(stop, now) ? 0 : now.iterations + 1 + now.iterations / 8;
  };
}

void note_limits(RunRecord& record, const StopRule& stop, Shape shape) {
  RunResult& result = record.result;
  if (record.failed() || result.last.iterations == 0) return;
  const bool at_limit = result.status == Status::iteration_limit;
  if (at_limit && has_only_budgets(stop) && is_unlimited_and_exact(stop, result.last)) {
    result.reason =
        "no budget limits this run, so it was ended once its error was down to rounding";
  }
  for (const Budget& budget : stop.budgets) {
    if (budget.cost->of(result.last) > 0) continue;
    record.notes.push_back(
        fmt::format("stop.{} sets no limit on this run, which has no {}; stop.flops, stop.messages "
                    "or stop.time would limit every method",
                    budget.cost->name, budget.cost->noun));
  }
  if (at_limit && shape == Shape::token && stop.iterations) {
    record.notes.emplace_back(
        "stop.iterations cut this walk short: it counts single visits here, but whole rounds for "
        "other methods; to limit all alike, use a budget such as stop.messages or stop.time");
  }
}

void note_missed_target(RunRecord& record, const StopRule& stop, bool reached) {
  if (stop.error == 0 || record.failed()) return;
  if (record.result.status == Status::converged) {
    if (reached) return;
    record.tuning.finished = false;
    record.notes.emplace_back(
        "this run converged where the tuner's did not, so its cost was not tuned for; raise "
        "tune.effort, or the limits");
    return;
  }
  if (reached) {
    record.notes.emplace_back(
        "these parameters reached the target in the tuner's runs, but not with this run's draws; "
        "a higher tune.effort tries them on more");
    return;
  }
  record.notes.emplace_back(stop.budgets.empty() ? known_notes::target_out_of_reach
                                                 : known_notes::target_beyond_budget);
}

}  // namespace consensim
