#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <optional>

#include <consensim/core/numbers/math.hpp>
#include <consensim/study/tune/direct_search.hpp>

namespace consensim {
namespace {

using Line = std::map<double, Score>;

constexpr double golden_section = 2 - std::numbers::phi;
constexpr double longest_stride =
    4;                              // a factor of 50, which cannot leap a whole range of stability
constexpr double real_fall = 0.01;  // a smaller gain is no reason to leave the declared span
// A smooth cost goes with about the root of a parameter, so it falls by half of a gap's width.
constexpr double steepest_slope = 0.5;

// The error has swung if it rises by this factor, which the wobble of a damped run does not.
constexpr double swing = 3;
constexpr double damping_step = 0.5;    // upward, until the swing is gone
constexpr double needle_width = 0.005;  // about the narrowest that a grid would find

constexpr double simplex_side = 0.7;   // a factor of 2
constexpr double simplex_rest = 0.2;   // closer than this, costs differ mostly by their raggedness
constexpr double alike_corners = 0.1;  // in their scores, which is also by raggedness

// Enough to keep the spread of a valley, and few enough to be good.
constexpr std::size_t parents_per_axis = 5;
// Each child is jittered at one scale between these, since dips come in all sizes.
constexpr double widest_jitter = 0.5;
constexpr double finest_jitter = 0.015;

auto lowest_on(const Line& line) {
  return std::ranges::min_element(line, {}, [](const auto& entry) { return entry.second; });
}

// Past an end of the line that is about as good as any point on it, or while every point breaks.
std::optional<double> further_out(const Line& line, const TuningSpace::Axis& axis,
                                  const LineSearch& how) {
  const auto [centre, best] = *lowest_on(line);
  const bool broken = best.outcome == Score::Outcome::broken;
  const auto past = [&](const auto& end, int way) -> std::optional<double> {
    if (!broken && best.beats(end->second, how.plateau)) return std::nullopt;
    const auto inner = line.size() > 1 ? std::next(end) : end;
    const bool falls = end->second.beats(inner->second, real_fall);
    const double gone = std::abs(end->first - (end->first == centre ? axis.start : centre));
    if (!falls && line.size() > 2 && gone > axis.reach()) return std::nullopt;
    const double stride = std::numbers::phi * std::abs(end->first - inner->first);
    const double next = axis.clamp(end->first + way * std::clamp(stride, how.step, longest_stride));
    if (axis.value_at(axis.clamp(next + way * longest_stride)) == axis.value_at(end->first)) {
      return std::nullopt;
    }
    return next;
  };
  const std::optional<double> down = past(line.begin(), -1), up = past(line.rbegin(), 1);
  if (!down || !up) return down ? down : up;
  const Score &low = line.begin()->second, &high = line.rbegin()->second;
  return (low != high ? low < high : line.size() % 2 == 1) ? down : up;
}

// In the gap that could hide the lowest score, as Piyavskii and Shubert choose it. On a smooth line
// that is the wider gap beside the best.
std::optional<double> further_in(const Line& line, const LineSearch& how) {
  const Score best = lowest_on(line)->second;
  std::optional<double> next;
  double most = how.resolution;
  for (auto left = line.begin(), right = std::next(left); right != line.end(); left = right++) {
    const auto [good, poor] =
        right->second < left->second ? std::pair(right, left) : std::pair(left, right);
    const Score& score = good->second;
    if (score != best && (score.outcome != best.outcome || !(best.value > 0))) continue;
    const double behind = score == best ? 0 : math::log(score.value / best.value);
    const double promise = right->first - left->first - behind / steepest_slope;
    if (!(promise > most)) continue;
    most = promise;
    next = std::lerp(good->first, poor->first, golden_section);
  }
  return next;
}

// The first low, from iteration `first` on, from which the error rises by more than this factor.
const Progress* first_dip(const Pilot& pilot, double rise, std::int64_t first) {
  const Progress* low = nullptr;
  for (const Progress& row : pilot.curve) {
    if (row.iterations < first) continue;
    if (low == nullptr || row.error < low->error) low = &row;
    if (row.error > rise * low->error) return low;
  }
  return nullptr;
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
  return !further_out(line, own, {how.step, how.resolution});
}

void seek_critical_damping(Race& race) {
  const Progress* dip = race.reached() ? first_dip(race.leader(), swing, 0) : nullptr;
  if (dip == nullptr) return;
  const auto rebounds = [first = dip->iterations / 2](const Pilot& pilot) {
    return first_dip(pilot, 1, first) != nullptr;
  };
  const TuningSpace::Axis& axis = race.space().axes().front();
  double low = race.best().point.front();
  std::optional<double> high;
  while (race.may_go_on() && (!high || *high - low > needle_width)) {
    const double next = high ? std::midpoint(low, *high) : axis.clamp(low + damping_step);
    if (axis.value_at(next) == axis.value_at(low)) return;
    const Pilot& pilot = race.probe({next}, rebounds);
    if (pilot.broke()) return;
    if (pilot.reached()) race.enter({next});
    if (rebounds(pilot)) {
      low = next;
    } else {
      high = next;
    }
  }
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
