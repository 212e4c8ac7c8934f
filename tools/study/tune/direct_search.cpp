#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>

#include <consensim/core/numbers/math.hpp>
#include <consensim/study/tune/direct_search.hpp>

namespace consensim {
namespace {

constexpr double golden_section = 2 - std::numbers::phi;
// A factor of 50, which cannot leap a whole range of stability.
constexpr double longest_stride = 4;
// Scores within a fifth tell little apart: a far too short step may class test rows as well as any,
// and a second dip may follow a low ridge.
constexpr double plateau = 0.2;
constexpr double real_fall = 0.01;  // a smaller gain is no reason to leave the declared span
// A smooth cost goes with about the root of a parameter, so it falls by half of a gap's width.
constexpr double smooth_slope = 0.5;
// Strongin's margin: a cost may fall this many times as steeply as it has been seen to.
constexpr double reliability = 2;
constexpr double ragged_gain = 0.1;  // what a round may gain by raggedness alone

// Enough to keep the spread of a valley, and few enough to be good.
constexpr std::size_t parents_per_axis = 5;
// Each child is jittered at one scale between these, since dips come in all sizes.
constexpr double widest_jitter = 0.5;
constexpr double finest_jitter = 0.015;

using Line = std::map<double, Score>;
using Mark = Line::const_iterator;

Mark lowest_on(const Line& line) {
  return std::ranges::min_element(line, {}, [](const auto& mark) { return mark.second; });
}

// The logarithm of their ratio. Unlike outcomes are endlessly far apart.
double lag(const Score& score, const Score& other) {
  if (score == other) return 0;
  if (score.outcome == other.outcome && other.value > 0)
    return math::log(score.value / other.value);
  return types::unbounded;
}

// Past an end of the line that is about as good as any point on it, or while every point breaks.
std::optional<double> further_out(const Line& line, const TuningSpace::Axis& axis,
                                  const LineSearch& how) {
  const auto best = lowest_on(line);
  const auto past = [&](const auto& end, int way) -> std::optional<double> {
    const bool is_open = best->second.outcome == Score::Outcome::broken ||
                         !best->second.beats(end->second, plateau) ||
                         (how.global && end->second.rebounds);
    const auto inner = line.size() > 1 ? std::next(end) : end;
    const bool falls = end->second.beats(inner->second, real_fall);
    const double gone = std::abs(end->first - (&*end == &*best ? axis.start : best->first));
    if (!is_open || (!falls && line.size() > 2 && gone > axis.reach())) return std::nullopt;
    const double stride = std::numbers::phi * std::abs(end->first - inner->first);
    const double next = axis.clamp(end->first + way * std::clamp(stride, how.step, longest_stride));
    const double beyond = axis.clamp(next + way * longest_stride);
    return axis.value_at(beyond) == axis.value_at(end->first) ? std::nullopt : std::optional(next);
  };
  const std::optional<double> down = past(line.begin(), -1), up = past(line.rbegin(), 1);
  if (!down || !up) return down ? down : up;
  const Score &low = line.begin()->second, &high = line.rbegin()->second;
  return (low != high ? low < high : line.size() % 2 == 1) ? down : up;
}

// How much of the gap between these neighbours could hide a new best, by Piyavskii's bound.
double promise_of(const Line& line, Mark good, Mark poor) {
  const double width = std::abs(poor->first - good->first);
  // Where the error stops rebounding lies critical damping. The quickest run may be a needle there:
  // the error's first dip just touches the target, and spares the run all further swings.
  if (good->second.rebounds != poor->second.rebounds) return width;
  const bool leftward = poor->first < good->first;
  const auto outer = leftward               ? std::next(good)
                     : good == line.begin() ? line.end()
                                            : std::prev(good);
  double slope = smooth_slope;
  if (outer != line.end() && outer->second.outcome == good->second.outcome) {
    const double seen = lag(outer->second, good->second) / std::abs(outer->first - good->first);
    slope = std::max(slope, reliability * seen);
  }
  return width - lag(good->second, lowest_on(line)->second) / slope;
}

// In the most promising gap. On a smooth line that is the wider one beside the best.
std::optional<double> further_in(const Line& line, const LineSearch& how) {
  const auto best = lowest_on(line);
  std::optional<double> next;
  double most = how.resolution;
  for (auto left = line.begin(), right = std::next(left); right != line.end(); left = right++) {
    const auto [good, poor] =
        right->second < left->second ? std::pair(right, left) : std::pair(left, right);
    if (good != best && !how.global) continue;
    const double promise = promise_of(line, good, poor);
    if (!(promise > most)) continue;
    most = promise;
    next = std::lerp(good->first, poor->first, golden_section);
  }
  return next;
}

}  // namespace

bool line_search(Race& race, std::size_t axis, const LineSearch& how) {
  Race::Point point = race.best().point;
  Line line{{point[axis], race.best().score}};
  if (point.size() == 1) {  // then all that was tried lies on the line
    for (const Race::Candidate& tried : race.ranking()) line.emplace(tried.point[0], tried.score);
  }
  const TuningSpace::Axis& own = race.space().axes()[axis];
  while (race.may_go_on()) {
    std::optional<double> next = further_out(line, own, how);
    if (!next) next = further_in(line, how);
    if (!next || line.contains(*next)) break;
    point[axis] = *next;
    line[*next] = race.enter(point);
  }
  const auto best = lowest_on(line);
  return (best != line.begin() && std::next(best) != line.end()) || !further_out(line, own, how);
}

bool coordinate_descent(Race& race, const LineSearch& how) {
  for (;;) {
    const Score before = race.best().score;
    for (std::size_t axis = 0; axis < race.space().size(); ++axis) line_search(race, axis, how);
    if (!race.may_go_on()) return false;
    if (!race.best().score.beats(before, ragged_gain)) return true;
  }
}

// A child is a good point, moved as from a worse one to a better one.
void evolve(Race& race) {
  Random random{Stream()};
  while (race.may_go_on()) {
    const std::vector<Race::Candidate>& ranking = race.ranking();
    const std::size_t parents = std::min(ranking.size(), parents_per_axis * race.space().size());
    Race::Point child = ranking[random.below(1 + random.below(parents))].point;
    const auto [ahead, behind] = std::minmax({random.below(parents), random.below(parents)});
    const double stride = random.uniform();
    const double jitter =
        widest_jitter * math::pow(finest_jitter / widest_jitter, random.uniform());
    for (std::size_t i = 0; i < child.size(); ++i) {
      child[i] += stride * (ranking[ahead].point[i] - ranking[behind].point[i]) +
                  jitter * math::normal_quantile(random.uniform());
    }
    race.enter(std::move(child));
  }
}

}  // namespace consensim
