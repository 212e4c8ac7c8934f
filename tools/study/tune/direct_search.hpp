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

// Along each axis in turn, until a whole round gains little. Returns whether it got that far.
bool coordinate_descent(Race& race, const LineSearch& how);

// Differential evolution among the best few, which follows the ridges that parameters make
// together, and finds the dips of a ragged floor.
void evolve(Race& race);

}  // namespace consensim
