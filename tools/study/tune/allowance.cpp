#include <algorithm>
#include <cmath>

#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/tune/allowance.hpp>

namespace consensim {
namespace {

constexpr double runs_for_one_parameter = 17.5;
constexpr double dear_runs_for_one = 14.5;  // where the counts understate the time of large solves
constexpr double runs_for_more = 138;
constexpr double fewest_runs_for_more = 13;  // however dear a run is
constexpr double runs_out_of_reach = 3.7;

constexpr double negligible = 2e6;  // and so always allowed, for each parameter
constexpr double noticeable = 1e9;

}  // namespace

Allowance::Allowance(const Experiment& experiment, const StopRule& stop, std::size_t parameters,
                     double factor)
    : stop_(stop),
      target_(stop.error > 0 ? stop.error : rounding_floor(stop.metric)),
      limit_(static_cast<double>(iteration_limit(experiment, stop))),
      parameters_(parameters),
      factor_(factor) {}

double Allowance::full_length(const Audition& run) const {
  double length = limit_;
  const auto limit_by = [&](double most, double spent) {
    if (spent > 0) length = std::min(length, run.length() * most / spent);
  };
  for (const Budget& budget : stop_.budgets) limit_by(budget.most, budget.cost->of(run.last()));
  if (stop_.time != never)
    limit_by(static_cast<double>(stop_.time), static_cast<double>(run.last().time));
  return std::max(length, 1.0);
}

// Without a target the error is what was asked for, unless no limit of the user's ends the run.
bool Allowance::is_out_of_reach(const Audition& run) const {
  const double length = full_length(run);
  if (!has_target() && (stop_.iterations || length < limit_)) return false;
  return run.projected(cost_column("iterations"), target_) >= 1.5 * length;
}

double Allowance::whole(const Audition& leader) const {
  double runs = leader.effort > noticeable / 3 ? dear_runs_for_one : runs_for_one_parameter;
  if (parameters_ > 1) {
    const double taper = std::sqrt(noticeable / 50 / leader.effort);
    runs = std::clamp(taper * runs_for_more, fewest_runs_for_more, runs_for_more);
  }
  if (is_out_of_reach(leader)) {
    runs = std::min(runs, runs_out_of_reach * full_length(leader) / leader.length());
  }
  return factor_ * std::max(runs * leader.effort, negligible * static_cast<double>(parameters_));
}

// Should the target prove out of reach, most of the allowance must be left for whole runs.
double Allowance::so_far(const Audition& leader, std::int64_t horizon) const {
  const double part = static_cast<double>(horizon) / full_length(leader);
  const double in_all = (has_target() || is_out_of_reach(leader) ? 1 : 3) * runs_out_of_reach;
  return std::max(in_all * factor_ / std::sqrt(part) * leader.effort, negligible / 2);
}

bool Allowance::is_noticeable(double effort) const { return effort > factor_ * noticeable; }

}  // namespace consensim
