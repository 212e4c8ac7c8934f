// The two stages of a search: short runs that approach the target, and whole ones that descend.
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

// Runs grow fourfold, so that a poor start costs little. In `pass` iterations each node updates
// once.
Foothold approach(const TuningSpace& space, Auditions& auditions, const Allowance& allowance,
                  const CostColumn& objective, std::int64_t pass);

// Improves the best point in the way that suits the open parameters. Returns whether it came to
// rest.
bool descend(Search& search, const Allowance& allowance, const Foothold& foothold);

}  // namespace consensim
