#include <algorithm>
#include <cmath>

#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/tune/budget.hpp>

namespace consensim {
namespace {

// Nobody notices a run of this many operations, which takes some milliseconds. As runs get dearer
// the search makes fewer, so that its time grows only with the root of theirs.
constexpr double quick_run = 3e7;
// One parameter gets four times this: a golden section needs 10 runs to get from a factor of 2 to
// 1%, and a ragged line has a handful of dips. A model of p parameters has about (p + 1)^2 terms.
constexpr double quick_runs = 15;
// However dear a run is: enough to bracket one parameter and get within a tenth of it.
constexpr double fewest_runs = 10;
// Where the target is out of reach, only a start and an extrapolation of it are compared.
constexpr double fewest_runs_out_of_reach = 2;
// The draws of a quick run cut the scatter of one to a third, and at most they cut it to a quarter.
// Longer runs even out their own luck, but one draw alone may get by at the edge of stability.
constexpr double quick_draws = 8;
constexpr double most_draws = 16;
constexpr int fewest_draws = 2;
// Projections are rough, so a target that lies within this many times the limit may yet be reached.
constexpr double doubtful_reach = 1.5;

}  // namespace

SearchBudget::SearchBudget(const Experiment& experiment, const StopRule& stop,
                           std::size_t parameters, double effort)
    : stop_(stop),
      limit_(static_cast<double>(iteration_limit(experiment, stop))),
      parameters_(static_cast<double>(parameters)),
      effort_(effort) {}

double SearchBudget::full_length(const Pilot& pilot) const {
  double length = limit_;
  const auto limit_by = [&](double most, double spent) {
    if (spent > 0) length = std::min(length, pilot.length() * most / spent);
  };
  for (const Budget& budget : stop_.budgets) limit_by(budget.most, budget.cost->of(pilot.last()));
  if (stop_.time != never) {
    limit_by(static_cast<double>(stop_.time), static_cast<double>(pilot.last().time));
  }
  return std::max(length, 1.0);
}

// Without a target the error is what was asked for, unless no limit of the user's ends the run.
bool SearchBudget::is_out_of_reach(const Pilot& pilot) const {
  const double length = full_length(pilot);
  if (stop_.error == 0 && (stop_.iterations || length < limit_)) return false;
  const double target = stop_.error > 0 ? stop_.error : rounding_floor(stop_.metric);
  return pilot.projected(cost_column("iterations"), target) >= doubtful_reach * length;
}

int SearchBudget::draws(const Pilot& leader) const {
  if (is_out_of_reach(leader)) return 1;
  const double whole = leader.cut ? full_length(leader) / leader.length() : 1;
  const double draws = std::min(quick_draws * quick_run / (whole * leader.effort), most_draws);
  return std::max(static_cast<int>(draws * std::sqrt(effort_)), fewest_draws);
}

double SearchBudget::runs(const Pilot& leader) const {
  const double thrift = std::min(std::sqrt(quick_run / leader.effort), 1.0);
  const double runs = quick_runs * thrift;
  return effort_ * (is_out_of_reach(leader)
                        ? std::max(runs * parameters_, fewest_runs_out_of_reach)
                        : std::max(runs * (parameters_ + 1) * (parameters_ + 1), fewest_runs));
}

}  // namespace consensim
