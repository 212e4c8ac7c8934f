// Who wins on one cost, or on the final error, at one sweep point, and whether the trials can tell.
// The terminal and the report both show this, in the same words.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <consensim/study/output/conclusions/trials.hpp>

namespace consensim {

using Methods = std::span<const MethodTrials>;

// Theirs, among the labels of the whole study.
std::vector<std::string> labels_of(Methods methods, const std::vector<std::string>& all);

// What methods are ranked on is a measure: a place in cost_columns, or this.
inline constexpr std::size_t final_error = cost_columns.size();

// For a method that is ranked on the measure.
double median_on(std::size_t measure, const MethodTrials& method);

// Methods are named by their places among those that are compared.
struct Verdict {
  enum class Kind {
    none,        // no method can be ranked
    unshared,    // of those that can, too few do this kind of work for a comparison
    alone,       // only the winner can
    tie,         // a rival has the same median
    single,      // one trial gives no interval
    close,       // a rival's interval reaches 1
    untuned,     // it would be clear, but some method was tuned for another cost
    unfinished,  // it would be clear, but the search for a rival's parameters stopped early
    cut_short,   // it would be clear, but a rival was stopped before it had spent the budget
    mean_only,   // the least is that of a method whose nodes' own models are short of the target
    so_far,      // it would be clear but the study has not ended, or some figure is a forecast
    clear        // every rival's interval lies above 1
  };

  Kind kind = Kind::none;
  // By rising median, so the winner is first. Empty if there is no winner.
  std::vector<std::size_t> ranking;
  // The rivals that tie with the winner, or else those that it is not shown to beat.
  std::vector<std::size_t> level;
  // By method: a rival's cost over the winner's, trial by trial.
  std::vector<std::optional<Estimate>> ratios;
  std::size_t trials = 0;            // the winner's
  const CostColumn* cost = nullptr;  // none for the final error
  std::string tuned_otherwise;       // the other cost that a ranked method was tuned for

  // The winner, or a method that ties with it. None where the kind is `mean_only`.
  bool is_best(std::size_t method) const;
  // Until a study has ended, no lead is clear.
  void make_provisional();
  // How sure it is, in a sentence without a full stop. `labels` are those of the methods.
  std::string certainty(const std::vector<std::string>& labels) const;
};

struct VerdictWords {
  std::string_view name;
  std::string_view brief;  // for a tally over sweep points
  std::string_view sentence;
};
const VerdictWords& words_of(Verdict::Kind kind);

// Ranks the methods that converged in every trial. One that does none of a kind of work is left out
// of that ranking, since it does its work in another way.
Verdict verdict_on_cost(std::size_t cost, Methods methods);

// Nothing if some method always converged. `stop` is that section of the scenario. A method that
// broke down is left out, and so is one on which the budgets set no limit.
std::optional<Verdict> verdict_on_error(const Value& stop, Methods methods);

}  // namespace consensim
