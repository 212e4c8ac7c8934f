// Ways to propose candidates. They need no derivatives, since costs are ragged and end at cliffs.
// Each starts from what the race has seen, and stops once the race may not go on.
#pragma once

#include <consensim/study/tune/race.hpp>

namespace consensim {

// In coordinates, so that 0.01 is 1% of a parameter.
struct LineSearch {
  double step;          // the first, which goes down
  double resolution;    // no narrower gap is split
  bool global = false;  // it looks for other dips than the one beside the best point
};

// Brackets the best point along one axis, and then splits gaps by golden sections. Returns whether
// the best lies between two other points, or at a bound.
bool line_search(Race& race, std::size_t axis, const LineSearch& how);

// Nelder and Mead's simplex, which follows the ridges that parameters make together. Returns
// whether its corners came to agree, in their places or roughly in their scores.
bool nelder_mead(Race& race);

// Differential evolution among the best few, which finds the dips of a ragged floor.
void evolve(Race& race);

}  // namespace consensim
