// What a task's runs will probably give, judged by the pilots so far or by the start of a run.
#pragma once

#include <vector>

#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/store/record.hpp>
#include <consensim/study/tune/budget.hpp>

namespace consensim {

class Forecast {
 public:
  // The experiment's settings are the open ones.
  Forecast(const Experiment& experiment, const Network& network, const StopRule& stop,
           const TuneRule& rule);

  // Returns the objectives, by their places, for which this is the best so far.
  std::vector<std::size_t> add(const Value& settings, const Pilot& pilot, Fidelity fidelity);

  // The rest need a pilot that was the best.
  bool has_leader() const { return !leaders_.front().pilot.curve.empty(); }
  const Value& settings(std::size_t objective) const { return leaders_[objective].settings; }
  // Fills in the result and `forecast`.
  void describe(std::size_t objective, RunRecord& record) const;
  // Whether the two lengths below are more than guesses.
  bool knows_length() const;
  // Of one run, and of all pilots that are still to come.
  double iterations() const;
  double iterations_left_of_search() const;
  // How many different settings the objectives have.
  std::size_t distinct() const;

 private:
  struct Leader {
    Value settings;
    Pilot pilot;
    Fidelity fidelity = Fidelity::exact;
  };

  double projected_length(const Pilot& pilot) const;
  void drop_unknown(Progress& row, Fidelity fidelity) const;

  std::vector<const CostColumn*> objectives_;
  double target_;
  bool may_level_off_;  // the error, above 0, so that its trend says nothing of the target
  bool is_tuned_;
  bool omits_times_;    // even the pilots on the real costs
  bool omits_retries_;  // the pilots on a stand-in
  Scoring scoring_;
  double holding_;  // iterations from the first test that meets the target to the end of a run
  SearchBudget budget_;
  std::vector<Leader> leaders_;
  // Iterations from the first whole pilot on, which are what the budget limits.
  double refined_ = 0;
};

}  // namespace consensim
