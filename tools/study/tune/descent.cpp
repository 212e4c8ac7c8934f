#include <consensim/study/tune/approach.hpp>
#include <consensim/study/tune/swing.hpp>

namespace consensim {
namespace {

// In a coordinate. Nothing finer would stand out from chance, or be worth the wait.
double resolution_for(const Audition& leader, const Allowance& allowance, bool by_chance) {
  if (by_chance) return 0.15;
  return (allowance.is_noticeable(15 * leader.effort) ? 0.08 : 0.01) / allowance.factor();
}

// Where to start a simplex, which would stall in valleys so long and ragged. A threshold that does
// nothing lies on a plateau, so it starts anew.
Search::Point follow_valleys(Search& search, double length, bool is_thorough) {
  const TuningSpace& space = search.space();
  const Search::Point start = space.fading_in(1.3 * length, search.best());
  Search::Candidate best{search.try_point(start), start};
  // Such a start may still be several times too slow, and its own valleys then lead astray.
  if (space.has_ridge()) return search.walk(best, space.quicker(), 1, 1).point;
  const int patience = is_thorough ? 2 : 1;
  best = search.walk(best, space.slower(), 1, patience);
  best = search.walk(best, space.steeper(), 1, patience);
  if (is_thorough) best = search.walk(best, space.steeper(), -1, patience);
  return best.point;
}

// A simplex cannot cross the terraces that a whole number makes, since the other parameters must
// jump with it: twice the local steps want about half the step size.
void step_whole_numbers(Search& search) {
  const TuningSpace& space = search.space();
  for (std::size_t i = 0; i < space.size(); ++i) {
    const TuningSpace::Axis& axis = space.axes()[i];
    if (axis.type->kind != Type::Kind::integer) continue;
    const std::size_t other = i == 0 ? 1 : 0;
    for (const double move : {-0.7, 0.7}) {
      for (bool gains = true; gains && search.may_go_on();) {
        const Search::Candidate before = search.ranking().front();
        Search::Point from = before.point;
        from[i] += move;
        from[other] -= move;
        if (axis.value_at(from[i]) == axis.value_at(before.point[i])) break;
        search.along(from, other, -0.25, 0.04, 8);
        gains = search.ranking().front().score < before.score;
      }
    }
  }
}

}  // namespace

bool descend(Search& search, const Allowance& allowance, const Foothold& foothold) {
  const TuningSpace& space = search.space();
  const Judge& judge = search.judge();
  const double runs = allowance.whole(judge.leader()) / judge.leader().effort;
  const double resolution = resolution_for(judge.leader(), allowance, foothold.by_chance);
  const bool is_brief = runs < 8;
  if (space.size() == 1) {
    if (!foothold.by_chance && !space.has_threshold()) damp_swing(search);
    return search.along(0, is_brief ? -0.25 : -0.35, resolution, 200);
  }
  if (is_brief) {  // a simplex would hardly get past its first corners
    for (std::size_t i = 0; i < space.size(); ++i) search.along(i, -0.25, resolution, 200);
    return false;
  }
  const bool rests =
      space.has_threshold()
          ? search.crawl(follow_valleys(search, foothold.length, runs > 50), 0.5, 0.25)
          : search.crawl(search.best(), 0.5, 0.12);
  for (std::size_t i = 0; i < space.size() && !judge.reached(); ++i) search.along(i, -1, 0.2, 6);
  step_whole_numbers(search);
  return rests;
}

}  // namespace consensim
