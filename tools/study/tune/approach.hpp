// Approaches the target on runs that grow fourfold, so that a poor start costs little.
#pragma once

#include <consensim/study/tune/allowance.hpp>
#include <consensim/study/tune/search.hpp>

namespace consensim {

struct Foothold {
  // One that reaches the target, or else a guess at the best for whole runs.
  TuningSpace::Point point;
  Audition guide;            // the best of the last runs
  double length = 0;         // of a whole run, in iterations
  bool by_chance = false;    // repetitions differ
  bool falls_short = false;  // of the target, whatever the parameters, by all signs
};

// `pass` is the number of iterations in which each node updates about once.
Foothold approach(const TuningSpace& space, Auditions& auditions, const Allowance& allowance,
                  const CostColumn& objective, std::int64_t pass);

}  // namespace consensim
