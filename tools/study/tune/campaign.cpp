#include <algorithm>
#include <cmath>

#include <consensim/core/numbers/math.hpp>
#include <consensim/study/tune/campaign.hpp>
#include <consensim/study/tune/direct_search.hpp>

namespace consensim {
namespace {

// As in successive halving, each rung's runs are this many times as long as the last one's, so a
// poor start costs little, and all rungs together cost little more than the last.
constexpr std::int64_t rung_growth = 4;
// In updates of each node. Shorter runs do not show whether a step is stable.
constexpr std::int64_t first_rung = 16;
// On a rung, or while other parameters are still to move, it is enough to be within a factor of 2.
constexpr LineSearch coarse{.step = 0.7, .resolution = 0.5};
// Whole runs start within half a coarse step, and end at 1%, which moves a smooth cost by no more.
constexpr LineSearch fine{.step = 0.35, .resolution = 0.01, .global = true};
// Under chance, values that are closer than a tenth differ mostly by luck.
constexpr LineSearch noisy{.step = fine.step, .resolution = 0.1};
// Two costs whose ratio varies by less than this between candidates share one search.
constexpr double in_step = 1.1;
// A later objective starts from what the earlier ones found, and needs less.
constexpr double later_share = 0.7;
// Of a search on one draw, so many are compared on more. Those behind are rarely better.
constexpr std::size_t lucky_few = 5;
// Candidates that break at once, or were run before, cost nothing, so they are counted too.
constexpr double candidates_per_run = 3;

}  // namespace

// The iterations in which each node updates about once.
std::int64_t Campaign::pass() const {
  const Experiment& experiment = testbed_.experiment();
  return experiment.method.shape == Shape::token ? experiment.topology.nodes() : 1;
}

double Campaign::effort_of_an_update() {
  const std::int64_t horizon = first_rung * pass();
  const Value start = space_.settings_at(space_.fading_in(horizon / 2.0, space_.start()));
  return testbed_.run(start, 1, horizon).effort / first_rung /
         testbed_.experiment().topology.nodes();
}

// Whether another draw changes the error, or else the cost that is given. It asks the run itself,
// and so covers every source of chance, a plug-in's too.
bool Campaign::varies(const Finding& found, const CostColumn* cost) {
  const Value settings = space_.settings_at(found.point);
  const std::int64_t horizon =
      std::max(first_rung * pass(), found.pilot.last().iterations / first_rung);
  const std::vector<Progress>& one = testbed_.run(settings, 1, horizon).curve;
  const std::vector<Progress>& other = testbed_.run(settings, 2, horizon).curve;
  for (std::size_t i = 0; i < std::min(one.size(), other.size()); ++i) {
    if (one[i].iterations != other[i].iterations) continue;
    if (cost != nullptr ? cost->of(one[i]) != cost->of(other[i]) : one[i].error != other[i].error) {
      return true;
    }
  }
  return false;
}

// Where chance leaves the iterates alone, one parameter only decides when the run ends. Candidates
// that meet the same delays and retries then keep their order on every draw.
int Campaign::draws_for(const CostColumn& objective, const Finding& found) {
  const bool matters = varies(found) || (space_.size() > 1 && varies(found, &objective));
  return matters ? budget_.draws(found.pilot) : 1;
}

// On each rung, the parameters move to where the error is least.
Finding Campaign::climb_rungs() {
  const auto short_of_target = [](const Race& race) { return !race.reached(); };
  TuningSpace::Point before = space_.start();
  for (std::int64_t horizon = first_rung * pass();; horizon *= rung_growth) {
    const auto length = static_cast<double>(horizon);
    Race race(testbed_, space_, {&cost_column("iterations"), horizon, 1, short_of_target});
    race.enter(space_.fading_in(length / 2, before));
    for (std::size_t i = 0; i < space_.size(); ++i) {
      // At equal iterations, more local work would always seem better.
      const TuningSpace::Axis& axis = space_.axes()[i];
      if (!axis.fades() && !axis.is_local_work()) line_search(race, i, coarse);
    }
    const Finding found{race.best().point, race.leader(), race.reached()};
    const double whole = budget_.full_length(found.pilot);
    starts_ = {found.point};
    if (!found.pilot.cut) return found;
    if (2 * rung_growth * length > whole) {
      // The best step of an inexact method shrinks steadily as runs get longer.
      const double rungs_ahead = math::log(whole / length) / math::log(rung_growth);
      for (std::size_t i = 0; i < before.size(); ++i) {
        before[i] = found.point[i] + std::min(found.point[i] - before[i], 0.0) * rungs_ahead;
      }
      starts_ = {space_.fading_in(whole / 2, found.point), space_.fading_in(whole / 2, before)};
      return found;
    }
    before = found.point;
  }
}

Finding Campaign::refine(const CostColumn& objective, const Finding& first, double share) {
  const double before = testbed_.effort();
  const bool by_chance = varies(first);
  const int draws = by_chance ? budget_.draws(first.pilot) : 1;
  const auto may_go_on = [&](const Race& race) {
    // Most candidates drop out of the race after a few of the draws.
    const double runs = share * budget_.runs(race.leader()) * std::sqrt(draws);
    return static_cast<double>(race.ranking().size()) < candidates_per_run * runs &&
           (race.broke() || testbed_.effort() - before < runs * race.leader().effort);
  };
  Race race(testbed_, space_, {&objective, unlimited, draws, may_go_on});
  for (const TuningSpace::Point& start : starts_) race.enter(start);
  bool rests = false;
  if (space_.size() == 1) {
    rests = line_search(race, 0, by_chance ? noisy : fine);
  } else {
    // A threshold that does nothing lies on a plateau, where a simplex would stall.
    race.enter(space_.fading_in(race.leader().length(), race.best().point));
    for (std::size_t i = 0; i < space_.size(); ++i) {
      if (space_.axes()[i].fades()) line_search(race, i, coarse);
    }
    rests = nelder_mead(race);
    if (!by_chance) evolve(race);  // under chance, the dips that it finds are luck
  }
  const Pilot& pilot = race.leader();
  // Parameters that leave the error above where it began are never the best that there are.
  const bool gains = pilot.last().error <= pilot.first_error;
  Finding found{race.best().point, pilot, race.reached(),
                gains && (rests || budget_.is_out_of_reach(pilot))};
  if (found.reached && draws_for(objective, found) > draws) {
    // The best few may owe their places to the one draw of delays that they met.
    std::vector<TuningSpace::Point> finalists = starts_;
    for (std::size_t i = 0; i < std::min(race.ranking().size(), lucky_few); ++i) {
      finalists.push_back(race.ranking()[i].point);
    }
    found = run_off(objective, found, finalists);
  }
  starts_.push_back(found.point);
  return found;
}

// Judged on the pilots that went at least half of `length`.
bool Campaign::rise_in_step(const CostColumn& one, const CostColumn& other, double length) const {
  double least = types::unbounded, most = 0;
  for (const auto& [key, pilot] : testbed_.pilots()) {
    if (key.second > 1 || pilot.broke() || 2 * pilot.length() < length) continue;
    const double ratio = spent_of(one, pilot.last()) / spent_of(other, pilot.last());
    least = std::min(least, ratio);
    most = std::max(most, ratio);
  }
  return most < in_step * least;
}

std::vector<Finding> Campaign::run(const Objectives& objectives, const Finding* hint) {
  const Finding first = hint != nullptr && hint->reached ? *hint : climb_rungs();
  if (starts_.empty()) starts_ = {first.point};
  std::vector<Finding> findings;
  for (const CostColumn* objective : objectives) {
    std::size_t alike = 0;
    // Short of the target only the error counts, which is the same for every objective.
    while (alike < findings.size() && findings[alike].reached &&
           !rise_in_step(*objective, *objectives[alike], first.pilot.length())) {
      ++alike;
    }
    findings.push_back(alike < findings.size()
                           ? findings[alike]
                           : refine(*objective, first, findings.empty() ? 1 : later_share));
  }
  return findings;
}

Finding Campaign::run_off(const CostColumn& objective, const Finding& favourite,
                          const std::vector<TuningSpace::Point>& finalists) {
  const auto is_rival = [&](const TuningSpace::Point& other) { return other != favourite.point; };
  const int draws = std::ranges::any_of(finalists, is_rival) ? draws_for(objective, favourite) : 1;
  Race race(testbed_, space_, {&objective, unlimited, draws});
  race.enter(favourite.point);
  for (const TuningSpace::Point& finalist : finalists) race.enter(finalist);
  return {race.best().point, race.leader(), race.reached() && favourite.reached, favourite.settled};
}

}  // namespace consensim
