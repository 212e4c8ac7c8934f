#include <algorithm>
#include <cmath>

#include <consensim/study/tune/race.hpp>

namespace consensim {
namespace {

// A candidate that stays silent costs nothing, so it is also cut off at this many times the
// leader's effort.
constexpr double longest_wait = 6;
// How far behind a candidate may fall by bad luck, and still make up for it in further draws.
constexpr double bad_luck = 0.3;
// Keeps a candidate that was cut off behind the leader, however near it seemed.
constexpr double just_behind = 1.001;

}  // namespace

bool Score::beats(const Score& other, double share) const {
  if (outcome != other.outcome) return outcome < other.outcome;
  return value + share * std::abs(value) < other.value;
}

bool Race::is_hopeless(const Pilot& pilot, std::size_t draw) const {
  if (ranking_.empty() || broke()) return false;
  const Pilot& rival = leader_[draw];
  const double most =
      (rules_.draws > 1 ? 1 + bad_luck : 1) * spent_of(*rules_.objective, rival.last());
  return pilot.effort > longest_wait * rival.effort ||
         (reached() && spent_of(*rules_.objective, pilot.last()) >= most);
}

// There may be fewer pilots than draws.
Score Race::score_of(const std::vector<Pilot>& pilots) const {
  const Pilot& latest = pilots.back();
  if (latest.status == Status::failed) return {};
  if (latest.broke()) return {Score::Outcome::broken, -latest.length()};
  const bool has_rival = !ranking_.empty() && reached();
  // The last error is partly luck, unless this is the very run that will be reported.
  const bool smooths = rules_.draws > 1 || rules_.horizon != unlimited;
  double cost = 0, rival_cost = 0, error = 0;
  for (std::size_t i = 0; i < pilots.size(); ++i) {
    cost += pilots[i].prorated(*rules_.objective, testbed_.target());
    if (has_rival) rival_cost += spent_of(*rules_.objective, leader_[i].last());
    error += smooths && !pilots[i].reached() ? pilots[i].late_error() : pilots[i].last().error;
  }
  if (std::ssize(pilots) == rules_.draws && std::ranges::all_of(pilots, &Pilot::reached)) {
    return {Score::Outcome::on_target, cost, error};
  }
  if (!has_rival || !std::isfinite(cost)) {
    return {Score::Outcome::short_of_target,
            std::isnan(error) ? types::unbounded : error / static_cast<double>(pilots.size())};
  }
  // What it would have cost tells the search how near a miss this was.
  return {Score::Outcome::on_target, best().score.value * std::max(cost / rival_cost, just_behind)};
}

Race::Candidate Race::enter(Point point) {
  Candidate candidate{.point = space_.within_range(std::move(point))};
  const Value settings = space_.settings_at(candidate.point);
  // A threshold under which the nodes merely wait repeats the run of a lower one. Such repeats form
  // an endless plateau, on which a search would lose its way.
  const bool bars_idling =
      !ranking_.empty() && !leader().opens_idle() && space_.fast_forward(settings, 1) != settings;
  const auto repeats = [&](const Pilot& pilot) { return bars_idling && pilot.opens_idle(); };
  std::vector<Pilot> pilots;
  for (int draw = 0; draw < rules_.draws; ++draw) {
    pilots.push_back(testbed_.run(settings, draw + 1, rules_.horizon, [&](const Pilot& pilot) {
      return repeats(pilot) || is_hopeless(pilot, draw);
    }));
    candidate.score = repeats(pilots.back()) ? Score() : score_of(pilots);
    if (candidate.score.outcome == Score::Outcome::broken) break;
    if (ranking_.empty() || !reached()) continue;
    // Luck evens out with the root of the number of draws.
    const double margin = bad_luck / std::sqrt(draw + 1);
    if (!pilots.back().reached() || best().score.beats(candidate.score, margin)) break;
  }
  candidate.score.rebounds = pilots.front().rebounds();
  if (ranking_.empty() || candidate.score < best().score) leader_ = std::move(pilots);
  ranking_.insert(std::ranges::upper_bound(ranking_, candidate.score, {}, &Candidate::score),
                  candidate);
  return candidate;
}

}  // namespace consensim
