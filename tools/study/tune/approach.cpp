#include <algorithm>
#include <utility>

#include <consensim/core/numbers/math.hpp>
#include <consensim/study/tune/approach.hpp>

namespace consensim {
namespace {

// Asks the run itself, and so covers every source of chance, a plug-in's too.
bool differs_when_repeated(Auditions& auditions, const Value& settings, const Audition& first,
                           std::int64_t fewest_iterations) {
  const std::int64_t far_enough = std::max(fewest_iterations, first.last().iterations / 4);
  const Progress& one =
      *std::find_if(first.curve.begin(), first.curve.end() - 1,
                    [&](const Progress& row) { return row.iterations >= far_enough; });
  const Progress& other = auditions.run(settings, 2, one.iterations).last();
  return one.iterations != other.iterations || one.error != other.error ||
         one.traffic != other.traffic;
}

void try_decades(Search& search) {
  const std::vector<TuningSpace::Axis>& axes = search.space().axes();
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (axes[i].fades || axes[i].is_local_work()) continue;
    const TuningSpace::Point from = search.best();
    for (const int decades : {1, 2, 3, 4, -1}) {
      TuningSpace::Point next = from;
      next[i] += decades * math::log(10);
      search.try_point(std::move(next));
    }
  }
}

// For an error that hardly depends on the length of the estimate, as when test rows are classed.
// A far too short step then looks as good as any on a short run, and its neighbours no better. So
// factors of 10 are all tried, on runs as long as it takes.
Foothold survey(const TuningSpace& space, Auditions& auditions, const Allowance& allowance,
                const CostColumn& objective, std::int64_t shortest) {
  TuningSpace::Point point = space.start();
  for (std::int64_t horizon = 16 * shortest;; horizon *= 8) {
    Judge judge(auditions, {.objective = &objective, .horizon = horizon, .smooths = true});
    Search search(space, judge, [](const Search& /*self*/) { return true; });
    search.try_point(point);
    try_decades(search);
    point = search.best();
    const Audition leader = judge.leader();
    const double whole = allowance.full_length(leader);
    if (leader.cut && 16 * leader.length() < whole) continue;
    const bool by_chance =
        differs_when_repeated(auditions, space.settings_at(point), leader, shortest);
    if (!leader.cut) return {point, leader, leader.length(), by_chance};
    return {point, leader, whole, by_chance, allowance.is_out_of_reach(leader)};
  }
}

// The last short runs are a sixth of a whole one, which leaves room for a few of those.
double next_length(double length, double whole) {
  if (4 * length <= whole / 12) return 4 * length;
  return length < whole / 10 ? whole / 6 : whole;
}

class Approach {
 public:
  Approach(const TuningSpace& space, Auditions& auditions, const Allowance& allowance,
           const CostColumn& objective, std::int64_t shortest)
      : space_(space),
        auditions_(auditions),
        allowance_(allowance),
        objective_(objective),
        shortest_(shortest) {}

  Foothold run() {
    for (std::int64_t horizon = shortest_;;) {
      const Audition leader = search_at(horizon);
      const double whole = allowance_.full_length(leader);
      const double next = next_length(leader.length(), whole);
      if (!leader.cut || next >= whole) look_for_chance(leader);
      if (!leader.cut) return {point_, leader, leader.length(), by_chance_};
      anticipate(leader, next);
      if (next >= whole) {
        return {space_.fading_in(whole / 2, point_), leader, whole, by_chance_,
                falls_short(leader)};
      }
      horizon = static_cast<std::int64_t>(next);
    }
  }

 private:
  bool is_led() const {
    return std::ranges::any_of(led_, [](double move) { return move != 0; });
  }

  // An inexact method's run falls briskly until it meets its floor, so its own rate promises too
  // much. The gain from one length to the next is the better guide.
  bool falls_short(const Audition& leader) const {
    return allowance_.is_out_of_reach(leader) ||
           (allowance_.has_target() && is_led() && next_error_ > 100 * allowance_.target());
  }

  void look_for_chance(const Audition& run) {
    by_chance_ =
        by_chance_ || differs_when_repeated(auditions_, space_.settings_at(point_), run, shortest_);
  }

  // Short runs favour a quick first drop, which may lead to a dead end: with a long step and hardly
  // any gossip, each node merely minimises its own cost. So a leader that crawls is held against
  // the start, whose run is returned if it falls so much faster that it will soon be far ahead.
  const Audition* better_start(const Audition& leader, const TuningSpace::Point& start,
                               std::int64_t horizon) {
    if (!space_.has_ridge() || !crawls_ || leader.reached()) return nullptr;
    const Audition& run = auditions_.run(space_.settings_at(start), 1, horizon);
    if (run.broke()) return nullptr;
    const CostColumn& iterations = cost_column("iterations");
    const double far_ahead = leader.late_error() / 100;
    const double soon = std::min({8 * run.length(), allowance_.full_length(run),
                                  leader.projected(iterations, far_ahead) / 2});
    return run.projected(iterations, far_ahead) < soon ? &run : nullptr;
  }

  // Moves to where the error after `horizon` iterations is least, and returns that run.
  Audition search_at(std::int64_t horizon) {
    const auto length = static_cast<double>(horizon);
    const double target = allowance_.target();
    const double depth = target > 0 ? std::max(-math::log(target), 10.0) : 20;
    const double fading = 10 * length / depth;
    point_ = space_.fading_in(fading, point_);

    Judge judge(auditions_, {.objective = &objective_, .horizon = horizon, .smooths = true});
    Search search(space_, judge, [&](const Search& self) {
      if (judge.broke()) return self.ranking().size() < allowance_.most_broken();
      return !judge.reached() && auditions_.effort() + judge.leader().effort <
                                     allowance_.so_far(judge.leader(), horizon);
    });
    search.try_point(point_);
    const bool first = found_.empty();
    if (first) look_for_chance(judge.leader());
    const TuningSpace::Point start = space_.fading_in(fading, space_.start());
    if (const Audition* run = better_start(judge.leader(), start, horizon)) {
      point_ = start;
      found_.clear();
      std::ranges::fill(led_, 0);
      return *run;
    }

    const bool is_late = 30 * length > allowance_.full_length(judge.leader());
    // One promise to reach the target in the next run is believed, but not two in a row.
    promised_ = !first && !is_led() && !promised_ &&
                judge.leader().projected(cost_column("iterations"), target) < 2.5 * length;
    for (std::size_t i = 0; i < space_.size() && !promised_; ++i) {
      const TuningSpace::Axis& axis = space_.axes()[i];
      // At equal iterations, more local work would always seem better.
      if (axis.fades || axis.is_local_work()) continue;
      const double usual = -std::min(first ? 1 : 0.5, axis.reach() / 3);
      const double back = is_late ? 0.25 : -led_[i];
      search.along(i, led_[i] != 0 ? back : usual, is_late ? 0.08 : 0.4, is_late ? 8 : 4);
    }
    point_ = search.best();
    return judge.leader();
  }

  // The best step of an inexact method shrinks steadily as runs get longer, and its error falls
  // only as a low power of their length. Then the next search starts further on.
  void anticipate(const Audition& leader, double next) {
    const double last_growth = std::exchange(growth_, math::log(next / leader.length()));
    const double error_before = std::exchange(error_, leader.late_error());
    const TuningSpace::Point before = std::exchange(found_, point_);
    crawls_ = !before.empty() && error_before < error_ * math::exp(3.5 * last_growth);
    if (crawls_) next_error_ = error_ * math::pow(error_ / error_before, growth_ / last_growth);
    for (std::size_t i = 0; i < before.size(); ++i) {
      const double pace = std::max((found_[i] - before[i]) / last_growth, -1.0);
      led_[i] = crawls_ && pace < -0.25 ? pace * growth_ : 0;
      point_[i] += led_[i];
    }
  }

  const TuningSpace& space_;
  Auditions& auditions_;
  const Allowance& allowance_;
  const CostColumn& objective_;
  std::int64_t shortest_;

  TuningSpace::Point point_ = space_.start();
  TuningSpace::Point led_ = TuningSpace::Point(space_.size());  // how far, in anticipation
  bool by_chance_ = false;
  // Of the last search.
  TuningSpace::Point found_;
  double error_ = 0;
  double next_error_ = 0;  // as expected of the next, if it crawls
  double growth_ = 0;      // the logarithm of the lengthening that followed it
  bool promised_ = false;
  bool crawls_ = false;
};

}  // namespace

Foothold approach(const TuningSpace& space, Auditions& auditions, const Allowance& allowance,
                  const CostColumn& objective, std::int64_t pass) {
  const std::int64_t shortest = 16 * pass;
  if (auditions.stop().metric == Metric::test_error) {
    return survey(space, auditions, allowance, objective, shortest);
  }
  return Approach(space, auditions, allowance, objective, shortest).run();
}

}  // namespace consensim
