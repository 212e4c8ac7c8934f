// Who wins on one cost, or on the final error, at one sweep point, and whether the trials can tell.
// The terminal and the report both show this.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/core/settings/value.hpp>
#include <consensim/sim/model/cost_columns.hpp>

namespace consensim {

// In the order of cost_columns. Time is in seconds.
template <class T>
using PerCost = std::array<T, cost_columns.size()>;

// How a run ended. Trials with one number met the same graph, data and delays.
struct Ending {
  std::int64_t trial = 0;
  std::string status;  // as result files spell it
  PerCost<double> costs{};
  double error = 0;  // infinite once it has overflowed

  bool converged() const { return status == "converged"; }
  bool diverged() const { return status == "diverged"; }
  bool failed() const { return status == "failed"; }
};

// The runs of one method. An unfinished study may hold a trial for only some methods.
struct Entrant {
  std::vector<Ending> endings;  // by rising trial
  std::string tuned_for;        // empty if its parameters were given
  bool settled = true;          // the search, in every trial

  bool always_converged() const { return std::ranges::all_of(endings, &Ending::converged); }
};

// Methods are named by their places among the entrants.
struct Verdict {
  enum class Kind {
    none,       // no method can be ranked
    unshared,   // of those that can, too few do this kind of work for a comparison
    alone,      // only the winner can
    tie,        // a rival has the same median
    single,     // one trial gives no interval
    close,      // a rival's interval reaches 1
    untuned,    // it would be clear, but some method was tuned for another cost
    unsettled,  // it would be clear, but the search for a rival's parameters did not settle
    cut_short,  // it would be clear, but a rival was stopped before it had spent the budget
    clear       // every rival's interval lies above 1
  };

  Kind kind = Kind::none;
  // By rising median, so the winner is first. Empty if there is no winner.
  std::vector<std::size_t> ranking;
  // The rivals that tie with the winner, or else those that it is not shown to beat.
  std::vector<std::size_t> level;
  // By entrant: a rival's cost over the winner's, trial by trial.
  std::vector<std::optional<Estimate>> ratios;

  // The winner, or a method that ties with it.
  bool is_best(std::size_t entrant) const;
};

std::string_view name_of(Verdict::Kind kind);

// Ranks the methods that converged in every trial. One that does none of a kind of work is left out
// of that ranking, since it does its work in another way.
Verdict verdict_on_cost(std::size_t cost, std::span<const Entrant* const> entrants);

// For when no method always converged. `stop` is that section of the scenario. A method that broke
// down is left out, and so is one on which the budgets set no limit.
Verdict verdict_on_error(const Value& stop, std::span<const Entrant* const> entrants);

}  // namespace consensim
