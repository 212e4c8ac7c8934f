#include <fmt/core.h>

#include <consensim/core/settings/units.hpp>
#include <consensim/sim/measure/meter.hpp>

namespace consensim {
namespace {

void keep_every_other(std::vector<Progress>& rows) {
  for (std::size_t i = 0; 2 * i < rows.size(); ++i) rows[i] = rows[2 * i];
  rows.resize((rows.size() + 1) / 2);
}

}  // namespace

Meter::Meter(const Setup& setup, States start, Reading reading)
    : stop_(setup.options.stop),
      recording_(setup.options.record),
      interrupt_(setup.options.interrupt),
      nodes_(setup.topology.nodes()),
      dimension_(setup.problem.dimension()),
      iteration_limit_(consensim::iteration_limit(setup.experiment, stop_)) {
  if (recording_.nodes) result_.nodes.resize(nodes_);
  record(0, 0, Tally{}, start, reading);
}

Tally Meter::new_tally() const {
  const bool by_node = recording_.nodes || recording_.transmissions > 0;
  return {.nodes = std::vector<Traffic>(by_node ? nodes_ : 0)};
}

void Meter::record(std::int64_t iteration, Time time, const Tally& tally, States states,
                   Reading reading, std::int64_t period) {
  if (!in_time(time)) return;
  if (recording_.nodes) {
    for (NodeId node = 0; node < tally.nodes.size(); ++node) {
      result_.nodes[node] += tally.nodes[node];
    }
  }
  if (std::ssize(result_.transmissions) < recording_.transmissions) {
    for (NodeId node = 0; node < tally.nodes.size(); ++node) {
      list_broadcasts(iteration, node, tally.nodes[node]);
    }
  }
  keep_estimates(states);
  advance(iteration, time, tally, reading, period);
}

void Meter::record_visit(std::int64_t iteration, Time time, const Tally& tally, NodeId node,
                         Reading reading) {
  if (recording_.nodes) result_.nodes[node] += tally.traffic;
  list_broadcasts(iteration, node, tally.traffic);
  advance(iteration, time, tally, reading, 0);
}

void Meter::keep_estimates(States states) {
  if (!recording_.estimates) return;
  result_.estimates.resize(std::size_t{nodes_} * dimension_);
  for (NodeId node = 0; node < nodes_; ++node) {
    std::copy_n(states[node], dimension_, &result_.estimates[std::size_t{node} * dimension_]);
  }
}

void Meter::list_broadcasts(std::int64_t iteration, NodeId node, const Traffic& traffic) {
  const std::int64_t room = recording_.transmissions - std::ssize(result_.transmissions);
  for (std::int64_t i = 0; i < std::min(room, traffic.broadcasts); ++i) {
    result_.transmissions.push_back({iteration, node});
  }
}

void Meter::advance(std::int64_t iteration, Time time, const Tally& tally, Reading reading,
                    std::int64_t period) {
  if (interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed)) throw Interrupted{};
  Progress& last = result_.last;
  last.iterations = iteration;
  last.traffic += tally.traffic;
  last.time = time;
  last.error = reading.error;
  result_.fates.delivered += tally.fates.delivered;
  result_.fates.lost += tally.fates.lost;
  result_.fates.in_flight += tally.fates.in_flight;

  if (iteration == 0) result_.trace.clear();
  if ((iteration & (trace_step_ - 1)) == 0) trace_last();
  // The first step sets the scale too, since the optimum may be at or near the start. Nodes that
  // idle or are still computing may take some iterations to make it.
  const double distance = reading.squared_distance;
  if (moves_ < 2 && distance != usual_distance_ && distance > 0 && std::isfinite(distance)) {
    usual_distance_ = std::max(usual_distance_, distance);
    ++moves_;
  }
  if (iteration > 0) judge(reading, period);
}

// Rows are a power of two apart, which doubles whenever they would be too many.
void Meter::trace_last() {
  if (std::ssize(result_.trace) == recording_.points) {
    keep_every_other(result_.trace);
    trace_step_ *= 2;
    if (!ended_ && result_.last.iterations % trace_step_ != 0) return;
  }
  result_.trace.push_back(result_.last);
}

void Meter::judge(Reading reading, std::int64_t period) {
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
  } else if (result_.last.iterations >= iteration_limit_) {
    end(Status::iteration_limit, fmt::format("the error is {:.3g} after the limit of {} iterations",
                                             error, iteration_limit_));
  } else if (stop_.cutoff && stop_.cutoff->exceeded_by(result_.last)) {
    end(Status::iteration_limit, fmt::format("the error is {:.3g} with the budget spent", error));
  }
}

void Meter::end_out_of_time(Time time) {
  const std::string limit =
      time == never && stop_.time == never
          ? "the clock's 292 years"
          : "the limit of " + format_duration(static_cast<double>(stop_.time));
  end(Status::time_limit,
      fmt::format("the error is {:.3g}, and the next iteration would end after {}",
                  result_.last.error, limit));
}

void Meter::end(Status status, std::string reason) {
  if (ended_) return;
  ended_ = true;
  result_.status = status;
  result_.reason = std::move(reason);
}

RunResult Meter::take_result() {
  if (result_.trace.back().iterations != result_.last.iterations) trace_last();
  return std::move(result_);
}

}  // namespace consensim
