// What a study opens with: who wins on the cost that was asked for, by how much, and how sure that
// is. The terminal, the report and Python all show this.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <consensim/study/output/conclusions/verdict.hpp>

namespace consensim {

// A measure is a place in cost_columns, or this.
inline constexpr std::size_t final_error = cost_columns.size();

struct Answer {
  std::string sentence;  // empty if no run has ended
  std::size_t measure = 0;
  // What to draw the error against: the measure, or else the cost that has a budget.
  std::size_t axis = 0;
  // The budgets that no sweep changes, as in "200,000 bits".
  std::vector<std::string> budgets;
  // The methods are compared on their errors because the runs spent what they were allowed.
  bool at_budget = false;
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
  struct Win {
    std::string value;  // of the swept key, if there is just one
    double amount;
  };
  // Of one measure, over the sweep points.
  struct Tally {
    std::string first;                               // the sentence on the first point
    std::map<std::set<int>, std::vector<Win>> wins;  // by the winner, or by the methods that tie
    std::vector<double> margins;
    std::int64_t points = 0;
    std::int64_t clear = 0;
    std::int64_t unopposed = 0;
    std::int64_t mean_only = 0;
  };

  void add_verdict(std::size_t measure, Verdict verdict, Methods methods, const std::string& value);
  void compare_columns(Methods methods);
  std::size_t asked_cost() const;
  std::size_t worded(std::size_t measure) const;
  std::vector<std::size_t> columns_after(std::size_t measure) const;
  std::string where_text(const std::vector<Win>& wins, bool is_first) const;
  std::string winners_text(std::size_t measure) const;
  std::string sweep_text(std::size_t measure) const;

  std::vector<std::string> labels_;
  bool partial_;
  std::string objective_;
  std::string swept_key_;  // if there is just one
  std::string metric_;     // unless it is swept
  bool has_target_;
  bool work_is_priced_;
  std::vector<std::size_t> budgeted_;
  std::vector<std::string> budgets_;

  std::int64_t points_ = 0;
  ErrorStyle style_;
  bool tuned_ = false;
  bool budget_spent_ = false;
  bool several_trials_ = false;
  std::map<std::size_t, Tally> tallies_;
  PerCost<bool> is_spent_{};
  PerCost<PerCost<bool>> differs_{};
};

}  // namespace consensim
