#include <fmt/format.h>

#include <consensim/core/settings/units.hpp>
#include <consensim/sim/measure/stopper.hpp>
#include <consensim/sim/method/engine_keys.hpp>

namespace consensim {

std::int64_t tests_to_hold(const Experiment& experiment, const StopRule& stop) {
  return stop.hold.value_or(sampling_of(experiment.method, experiment.settings) ? 5 : 1);
}

Stopper::Stopper(const Setup& setup, bool from_optimum)
    : stop_(setup.options.stop),
      watch_(setup.options.watch),
      iteration_limit_(consensim::iteration_limit(setup.experiment, stop_)),
      hold_(tests_to_hold(setup.experiment, stop_)),
      from_optimum_(from_optimum) {}

std::string Stopper::reason(double error) const {
  if (!tells_error_) return reason_;
  const bool within = stop_.error > 0 && error <= stop_.error;
  const std::string unproven =
      hold_ > 1 ? fmt::format("; it is within the target, but not in {} tests in a row", hold_)
                : "; it is within the target, but no test was due";
  return fmt::format("the error is {:.3g}{}{}", error, reason_,
                     within && (hold_ > 1 || stop_.every > 1) ? unproven : "");
}

bool Stopper::in_budget(const Progress& next) {
  for (const Budget& budget : stop_.budgets) {
    if (!budget.exceeded_by(next)) continue;
    const CostColumn& cost = *budget.cost;
    const std::string unit = cost.unit.parse != nullptr ? fmt::format(" {}", cost.unit.symbol) : "";
    end_short(
        Status::budget_limit,
        fmt::format(", and the next iteration would bring {0} to {1:.{2}g}{4}, past the "
                    "budget of {3:.{2}g}{4}",
                    cost.name, cost.of(next), cost.real != nullptr ? 6 : 16, budget.most, unit));
    return false;
  }
  return true;
}

void Stopper::end_out_of_time(Time time) {
  const std::string limit =
      time == never && stop_.time == never
          ? "the clock's 292 years"
          : "the limit of " + format_duration(static_cast<double>(stop_.time));
  end_short(Status::time_limit, ", and the next iteration would end after " + limit);
}

// The first step sets the scale too, since the optimum may be at or near the start. Nodes that idle
// or are still computing may take some iterations to make it.
void Stopper::note_scale(double distance) {
  if (distance == usual_distance_ || !(distance > 0) || !std::isfinite(distance)) return;
  usual_distance_ = std::max(usual_distance_, distance);
  ++moves_;
}

// Away from the start is also the way to the optimum, so there the growth must far outrun a steady
// pace.
bool Stopper::runs_away(double distance, std::int64_t iterations) const {
  const double steps = from_optimum_ ? 1 : static_cast<double>(iterations);
  return distance > runaway * usual_distance_ * steps * steps;
}

void Stopper::judge(const Progress& last, const Reading& reading, bool tested,
                    std::int64_t period) {
  if (moves_ < 2) note_scale(reading.squared_distance);
  if (last.iterations == 0) return;
  const double error = last.error;
  if (tested) held_ = stop_.error > 0 && error <= stop_.error ? held_ + 1 : 0;
  if (!std::isfinite(reading.squared_distance)) {
    end(Status::diverged, "an estimate is no longer a finite number");
  } else if (held_ >= (period == 1 ? 1 : hold_)) {
    end(Status::converged,
        fmt::format("the error {:.3g} is within the target {:.3g}{}", error, stop_.error,
                    held_ > 1 ? fmt::format(", in {} tests in a row", held_) : ""));
  } else if (runs_away(reading.squared_distance, last.iterations)) {
    end(Status::diverged,
        fmt::format("the distance {} has grown over {} times",
                    from_optimum_ ? "to the optimum" : "gone in an iteration", std::sqrt(runaway)));
  } else if (period == 1) {
    end(Status::settled, fmt::format("no node changes any more, at an error of {:.3g}", error));
  } else if (period > 1) {
    end(Status::cycling, fmt::format("the nodes repeat themselves every {} iterations", period));
  } else if (last.iterations >= iteration_limit_) {
    end_short(Status::iteration_limit,
              fmt::format(" after the limit of {} iterations", iteration_limit_));
  } else if (tested && last.iterations >= next_look_) {
    next_look_ = watch_(last);
    if (next_look_ == 0) end(Status::iteration_limit, "its watcher ended it");
  }
}

void Stopper::end_agreed(std::int64_t iteration) {
  end_short(
      Status::settled,
      fmt::format(", and the nodes have agreed on that point since iteration {}, so the target was "
                  "judged out of reach; that is a judgement, not a proof, and stop.error 0 runs on",
                  iteration / 2));
}

void Stopper::end_short(Status status, std::string rest) {
  if (!ended_) tells_error_ = true;
  end(status, std::move(rest));
}

void Stopper::end(Status status, std::string reason) {
  if (ended_) return;
  ended_ = true;
  status_ = status;
  reason_ = std::move(reason);
}

}  // namespace consensim
