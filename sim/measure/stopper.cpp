#include <fmt/core.h>

#include <consensim/core/settings/units.hpp>
#include <consensim/sim/measure/stopper.hpp>

namespace consensim {

Stopper::Stopper(const Setup& setup)
    : stop_(setup.options.stop),
      watch_(setup.options.watch),
      iteration_limit_(consensim::iteration_limit(setup.experiment, stop_)) {}

bool Stopper::in_budget(const Progress& next, const Progress& last) {
  for (const Budget& budget : stop_.budgets) {
    if (!budget.exceeded_by(next)) continue;
    end(Status::budget_limit,
        fmt::format("the error is {:.3g}, and the next iteration would bring {} to {}, past the "
                    "budget of {}",
                    last.error, budget.cost->name, budget.cost->of(next), budget.most));
    return false;
  }
  return true;
}

void Stopper::end_out_of_time(Time time, const Progress& last) {
  const std::string limit =
      time == never && stop_.time == never
          ? "the clock's 292 years"
          : "the limit of " + format_duration(static_cast<double>(stop_.time));
  end(Status::time_limit,
      fmt::format("the error is {:.3g}, and the next iteration would end after {}", last.error,
                  limit));
}

// The first step sets the scale too, since the optimum may be at or near the start. Nodes that idle
// or are still computing may take some iterations to make it.
void Stopper::note_scale(double distance) {
  if (distance == usual_distance_ || !(distance > 0) || !std::isfinite(distance)) return;
  usual_distance_ = std::max(usual_distance_, distance);
  ++moves_;
}

void Stopper::judge(const Progress& last, const Reading& reading, std::int64_t period) {
  if (moves_ < 2) note_scale(reading.squared_distance);
  if (last.iterations == 0) return;
  const double error = reading.error;
  if (!std::isfinite(reading.squared_distance)) {
    end(Status::diverged, "an estimate is no longer a finite number");
  } else if (stop_.error > 0 && error <= stop_.error) {
    end(Status::converged,
        fmt::format("the error {:.3g} is within the target {:.3g}", error, stop_.error));
  } else if (reading.squared_distance > runaway * usual_distance_) {
    end(Status::diverged,
        fmt::format("the distance to the optimum has grown over {} times", std::sqrt(runaway)));
  } else if (period == 1) {
    end(Status::settled, fmt::format("no node changes any more, at an error of {:.3g}", error));
  } else if (period > 1) {
    end(Status::cycling, fmt::format("the nodes repeat themselves every {} iterations", period));
  } else if (last.iterations >= iteration_limit_) {
    end(Status::iteration_limit, fmt::format("the error is {:.3g} after the limit of {} iterations",
                                             error, iteration_limit_));
  } else if (last.iterations >= next_look_) {
    next_look_ = watch_(last);
    if (next_look_ == 0) end(Status::iteration_limit, "its watcher ended it");
  }
}

void Stopper::end(Status status, std::string reason) {
  if (ended_) return;
  ended_ = true;
  status_ = status;
  reason_ = std::move(reason);
}

}  // namespace consensim
