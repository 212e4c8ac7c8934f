#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include <consensim/core/numbers/math.hpp>
#include <consensim/study/tune/search.hpp>

namespace consensim {
namespace {

constexpr double furthest = 27.6;  // the logarithm of 10^12

auto lowest_on(const std::map<double, Score>& line) {
  return std::ranges::min_element(line, {}, [](const auto& entry) { return entry.second; });
}

// The golden section of the gap that could hide the lowest score, if a score's logarithm fell by
// half of a gap's width. On a smooth line that is the wider gap beside the best.
std::optional<double> further_in(std::map<double, Score> line, double resolution) {
  const Score best = lowest_on(line)->second;
  if (best.outcome == Score::Outcome::on_target) {
    // Where errors swing, the cost may have a second dip beyond a poor end.
    const double low = line.begin()->first, high = line.rbegin()->first;
    if (high - low < 3) line[low - 1.2] = line[high + 1.2] = Score{};
  }
  std::optional<double> next;
  double most = resolution;
  for (auto left = line.begin(), right = std::next(left); right != line.end(); left = right++) {
    const auto [good, poor] =
        right->second < left->second ? std::pair(right, left) : std::pair(left, right);
    const Score& score = good->second;
    const bool compares =
        score.outcome == best.outcome && best.value > 0 && std::isfinite(score.value);
    if (score != best && !compares) continue;
    const double handicap = score == best ? 0 : 2 * math::log(score.value / best.value);
    const double promise = right->first - left->first - handicap;
    if (promise <= most) continue;
    most = promise;
    next = good->first + 0.382 * (poor->first - good->first);
  }
  return next;
}

// `from`, moved by `share` of the way to `to`.
Search::Point towards(Search::Point from, const Search::Point& to, double share) {
  for (std::size_t i = 0; i < from.size(); ++i) from[i] += share * (to[i] - from[i]);
  return from;
}

Search::Point moved(Search::Point from, const Search::Point& move, double times) {
  for (std::size_t i = 0; i < from.size(); ++i) from[i] += times * move[i];
  return from;
}

double width_of(const std::vector<Search::Candidate>& simplex) {
  double width = 0;
  for (const Search::Candidate& corner : simplex) {
    for (std::size_t i = 0; i < corner.point.size(); ++i) {
      width = std::max(width, std::abs(corner.point[i] - simplex.front().point[i]));
    }
  }
  return width;
}

}  // namespace

Search::Search(const TuningSpace& space, Judge& judge, std::function<bool(const Search&)> may_go_on)
    : space_(space),
      origin_(space.start()),
      judge_(judge),
      may_go_on_(std::move(may_go_on)),
      ran_out_(space.size()) {}

Score Search::try_point(Point point) {
  for (std::size_t i = 0; i < point.size(); ++i) {
    point[i] = std::clamp(point[i], origin_[i] - furthest, origin_[i] + furthest);
  }
  const Score score = judge_.score(space_.settings_at(point));
  leapt_ = !ranking_.empty() && score.beats(ranking_.front().score, 0.1);
  ranking_.insert(std::ranges::upper_bound(ranking_, score, {}, &Candidate::score),
                  {score, std::move(point)});
  return score;
}

// Past an end of the line that is as good as any point on it, or while every point breaks.
std::optional<double> Search::further_out(const Line& line, std::size_t index, double step) {
  const TuningSpace::Axis& axis = space_.axes()[index];
  const Score best = lowest_on(line)->second;
  const bool broken = best.outcome == Score::Outcome::broken;
  const double width = line.rbegin()->first - line.begin()->first;
  const auto past = [&](const auto& end, double direction) -> std::optional<double> {
    if (!broken && best < end->second) return std::nullopt;
    const auto inner = line.size() > 1 ? std::next(end) : end;
    const bool falls = end->second.beats(inner->second, 0.01);
    if (!falls && width > 2 * axis.reach()) return std::nullopt;
    const double stride = std::max(std::abs(step), 1.6 * std::abs(end->first - inner->first));
    const double next = std::clamp(end->first + direction * std::min(stride, 4.0),
                                   origin_[index] - furthest, origin_[index] + furthest);
    if (next == end->first && falls) ran_out_[index] = true;
    const bool at_bound = axis.value_at(end->first + 4 * direction) == axis.value_at(end->first);
    return next == end->first || at_bound ? std::nullopt : std::optional(next);
  };
  const std::optional<double> down = past(line.begin(), -1);
  const std::optional<double> up = past(line.rbegin(), 1);
  if (!down || !up) return down ? down : up;
  const Score &low = line.begin()->second, &high = line.rbegin()->second;
  if (low != high) return low < high ? down : up;
  return (line.size() % 2 == 1) == (step > 0) ? up : down;
}

bool Search::along(std::size_t axis, double step, double resolution, int most) {
  Line line{{best()[axis], ranking_.front().score}};
  if (space_.size() == 1) {  // then all that was tried lies on the line
    for (const Candidate& tried : ranking_) line.emplace(tried.point[axis], tried.score);
  }
  return follow(std::move(line), best(), axis, step, resolution, most);
}

void Search::along(Point from, std::size_t axis, double step, double resolution, int most) {
  const Line line{{from[axis], try_point(from)}};
  follow(line, std::move(from), axis, step, resolution, most);
}

bool Search::follow(Line line, Point point, std::size_t axis, double step, double resolution,
                    int most) {
  for (;;) {
    std::optional<double> next = further_out(line, axis, step);
    goes_outward_ = next.has_value();
    if (!next && std::ssize(line) <= most) next = further_in(line, resolution);
    if (!next || line.contains(*next) || !may_go_on()) break;
    point[axis] = *next;
    line[*next] = try_point(point);
  }
  return !std::exchange(goes_outward_, false);
}

Search::Candidate Search::walk(Candidate from, const Point& move, int direction, int patience) {
  const Point start = from.point;
  for (int step = 1, gained = 0; step <= std::min(gained + patience, 6) && may_go_on(); ++step) {
    const Point point = moved(start, move, direction * step);
    if (const Score score = try_point(point); score < from.score) {
      from = {score, point};
      gained = step;
    }
  }
  return from;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it may be best(), which every try moves
bool Search::crawl(Point from, double step, double resolution) {
  const auto candidate = [&](const Point& point) { return Candidate{try_point(point), point}; };
  std::vector<Candidate> simplex{candidate(from)};
  for (std::size_t axis = 0; axis < from.size() && may_go_on(); ++axis) {
    Point corner = from;
    corner[axis] -= step;
    simplex.push_back(candidate(corner));
  }
  // Whole numbers can make every move free, so the moves are counted too.
  for (int move = 0; move < 1000 && simplex.size() > from.size() && may_go_on(); ++move) {
    std::ranges::stable_sort(simplex, {}, &Candidate::score);
    if (width_of(simplex) < resolution) return true;
    Candidate& worst = simplex.back();
    Point middle = simplex.front().point;
    for (std::size_t i = 1; i < from.size(); ++i) {
      middle = towards(middle, simplex[i].point, 1.0 / static_cast<double>(i + 1));
    }
    const Candidate mirrored = candidate(towards(middle, worst.point, -1));
    if (mirrored.score < simplex.front().score) {
      const Candidate further = candidate(towards(middle, worst.point, -2));
      worst = further.score < mirrored.score ? further : mirrored;
    } else if (mirrored.score < simplex[from.size() - 1].score) {
      worst = mirrored;
    } else {
      const Candidate& nearer = mirrored.score < worst.score ? mirrored : worst;
      const Candidate drawn_in = candidate(towards(middle, nearer.point, 0.5));
      if (drawn_in.score < nearer.score) {
        worst = drawn_in;
        continue;
      }
      for (std::size_t i = 1; i < simplex.size() && may_go_on(); ++i) {
        simplex[i] = candidate(towards(simplex.front().point, simplex[i].point, 0.6));
      }
    }
  }
  std::ranges::stable_sort(simplex, {}, &Candidate::score);
  return simplex.size() > from.size() &&
         !simplex[0].score.beats(simplex[from.size() - 1].score, 0.1);
}

// A child is a good point, moved as from a worse one to a better one, and jittered at some scale.
void Search::breed() {
  const auto normal = [&] { return math::normal_quantile(random_.uniform()); };
  const std::size_t count = std::min(ranking_.size(), 2 + 5 * space_.size());
  Point point = ranking_[random_.below(1 + random_.below(count))].point;
  const auto [ahead, behind] = std::minmax({random_.below(count), random_.below(count)});
  const double stride = 1.2 * random_.uniform();
  const double jitter = 0.5 * math::exp(-3.5 * random_.uniform());
  for (std::size_t i = 0; i < point.size(); ++i) {
    point[i] += stride * (ranking_[ahead].point[i] - ranking_[behind].point[i]) + jitter * normal();
  }
  if (space_.has_threshold() && random_.uniform() < 0.3) {
    point = moved(point, space_.slower(), 0.8 * normal());
    point = moved(point, space_.steeper(), 0.8 * normal());
  }
  try_point(std::move(point));
}

}  // namespace consensim
