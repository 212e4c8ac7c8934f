// What a study opens with: who wins on the cost that was asked for, by how much, and how sure that
// is. The terminal, the report and Python all show this.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <consensim/study/output/conclusions/wording.hpp>

namespace consensim {

struct Answer {
  std::string sentence;  // empty if no run has ended
  std::size_t measure = 0;
  // What to draw the error against: the measure, or else the cost that has a budget.
  std::size_t axis = 0;
  // The budgets that no sweep changes, as in "200,000 bits".
  std::vector<std::string> budgets;
  // The methods are compared on their errors because the runs spent what they were allowed.
  bool at_budget = false;
  // All runs ended alike and as was asked, so a table need not say how each did.
  bool all_converged = false;
  bool all_at_budget = false;
  bool shows_accuracy = false;  // in place of errors
  // The costs that are worth a column, with the measure first if it is one.
  std::vector<std::size_t> columns;
};

class AnswerFinder {
 public:
  // `scenario` is as scenario.json has it. A study is `partial` until it has ended.
  AnswerFinder(const Value& scenario, std::vector<std::string> labels, bool partial = false);

  // `values` are those of the swept keys.
  void add_point(const std::vector<std::string>& values, Methods methods,
                 const std::optional<Verdict>& on_error);
  Answer answer() const;

 private:
  void add_verdict(std::size_t measure, Verdict verdict, Methods methods);
  void compare_columns(Methods methods);
  std::size_t asked_cost() const;
  std::vector<std::size_t> columns_after(std::size_t measure) const;
  MeasureWords words_for(std::size_t measure) const;
  std::string sentence_on(std::size_t measure) const;

  std::vector<std::string> labels_;
  bool partial_;
  std::string objective_;
  std::string metric_;  // unless it is swept
  bool has_target_;
  bool work_is_priced_;
  std::vector<std::size_t> budgeted_;
  std::vector<std::string> budgets_;

  SweptPoints points_;
  ErrorStyle style_;
  bool tuned_ = false;
  bool budget_spent_ = false;
  std::set<std::string> statuses_;
  bool several_trials_ = false;
  // By measure. The first point has a text only if some method is ranked there.
  std::map<std::size_t, SweepTally> tallies_;
  std::map<std::size_t, std::string> first_texts_;
  PerCost<bool> is_spent_{};
  PerCost<PerCost<bool>> differs_{};
};

}  // namespace consensim
