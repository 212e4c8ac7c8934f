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

constexpr double simplex_side = 0.7;   // a factor of 2
constexpr double simplex_rest = 0.2;   // closer than this, costs differ mostly by their raggedness
constexpr double alike_corners = 0.1;  // in their scores, which is also by raggedness

// Enough to keep the spread of a valley, and few enough to be good.
constexpr std::size_t parents_per_axis = 5;
// Each child is jittered at one scale between these, since dips come in all sizes.
constexpr double widest_jitter = 0.5;
constexpr double finest_jitter = 0.015;

using Line = std::map<double, Score>;
using OnLine = Line::const_iterator;

OnLine lowest_on(const Line& line) {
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
double promise_of(const Line& line, OnLine good, OnLine poor) {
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

// `from`, moved by `share` of the way to `to`.
Race::Point towards(Race::Point from, const Race::Point& to, double share) {
  for (std::size_t i = 0; i < from.size(); ++i) from[i] += share * (to[i] - from[i]);
  return from;
}

double width_of(const std::vector<Race::Candidate>& simplex) {
  double width = 0;
  for (const Race::Candidate& corner : simplex) {
    for (std::size_t i = 0; i < corner.point.size(); ++i) {
      width = std::max(width, std::abs(corner.point[i] - simplex.front().point[i]));
    }
  }
  return width;
}

// With the usual coefficients: reflection 1, expansion 2, contraction and shrinking 1/2.
void replace_worst(Race& race, std::vector<Race::Candidate>& simplex) {
  Race::Candidate& worst = simplex.back();
  Race::Point middle = simplex.front().point;
  for (std::size_t i = 1; i + 1 < simplex.size(); ++i) {
    middle = towards(middle, simplex[i].point, 1.0 / static_cast<double>(i + 1));
  }
  const Race::Candidate reflected = race.enter(towards(middle, worst.point, -1));
  if (reflected.score < simplex.front().score) {
    const Race::Candidate expanded = race.enter(towards(middle, worst.point, -2));
    worst = expanded.score < reflected.score ? expanded : reflected;
  } else if (reflected.score < simplex[simplex.size() - 2].score) {
    worst = reflected;
  } else {
    const Race::Candidate& nearer = reflected.score < worst.score ? reflected : worst;
    const Race::Candidate contracted = race.enter(towards(middle, nearer.point, 0.5));
    if (contracted.score < nearer.score) {
      worst = contracted;
      return;
    }
    for (std::size_t i = 1; i < simplex.size() && race.may_go_on(); ++i) {
      simplex[i] = race.enter(towards(simplex.front().point, simplex[i].point, 0.5));
    }
  }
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
    line[*next] = race.enter(point).score;
  }
  const auto best = lowest_on(line);
  return (best != line.begin() && std::next(best) != line.end()) || !further_out(line, own, how);
}

bool nelder_mead(Race& race) {
  std::vector<Race::Candidate> simplex{race.best()};
  for (std::size_t axis = 0; axis < simplex[0].point.size(); ++axis) {
    if (!race.may_go_on()) return false;
    Race::Point corner = simplex[0].point;
    corner[axis] -= simplex_side;
    simplex.push_back(race.enter(corner));
  }
  for (;; replace_worst(race, simplex)) {
    std::ranges::stable_sort(simplex, {}, &Race::Candidate::score);
    if (width_of(simplex) < simplex_rest) return true;
    if (!race.may_go_on()) break;
  }
  return !simplex[0].score.beats(simplex[simplex.size() - 2].score, alike_corners);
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
