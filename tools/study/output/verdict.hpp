// Who wins on one cost at one sweep point, and whether the trials can tell. The terminal and the
// report both show this.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/sim/measure/cost_columns.hpp>

namespace consensim {

// What one method spent of the cost. Trials with one number met the same graph, data and delays; an
// unfinished study may hold a trial for only some methods.
struct Contender {
  bool always_converged = false;
  std::vector<std::int64_t> trials;  // rising
  std::vector<double> amounts;       // by trial
};

// Methods are named by their places among the contenders.
struct Verdict {
  enum class Kind {
    none,      // no method converged in every trial
    unshared,  // of those that did, too few do this kind of work for a comparison
    alone,     // only the winner did
    tie,       // a rival has the same median
    single,    // one trial gives no interval
    close,     // a rival's interval reaches 1
    clear      // every rival's interval lies above 1
  };

  Kind kind = Kind::none;
  // By rising median, so the winner is first. Empty if there is no winner.
  std::vector<std::size_t> ranking;
  // The rivals that tie with the winner, or else those that it is not shown to beat.
  std::vector<std::size_t> level;
  // By contender: a rival's cost over the winner's, trial by trial.
  std::vector<std::optional<Estimate>> ratios;

  // The winner, or a method that ties with it.
  bool is_best(std::size_t contender) const;
};

std::string_view name_of(Verdict::Kind kind);

// Ranks the methods that converged in every trial. One that does none of a kind of work is left out
// of that ranking, since it does its work in another way.
Verdict reach_verdict(const CostColumn& cost, std::span<const Contender> contenders);

}  // namespace consensim
