// The searches for one method on one instance, which share their runs. After the approach it
// refines the parameters on whole runs, for one objective after another.
#pragma once

#include <functional>
#include <vector>

#include <consensim/study/tune/approach.hpp>

namespace consensim {

struct Finding {
  Value settings;
  Audition run;
  bool reached = false;  // the target, in every repetition
  bool finished = true;
  std::vector<std::size_t> ran_out;  // axes along which the score fell to the end of the range
};

class Campaign {
 public:
  // `effort` multiplies what the searches may spend. The experiment must outlive this.
  Campaign(const Experiment& experiment, const Network& network, const RunOptions& options,
           const Scales& scales, double effort, std::function<void()> on_run);

  const TuningSpace& space() const { return space_; }

  // How many draws the finalists are tried on, as far as is known yet.
  int repetitions() const;

  // The best of all candidates for each objective.
  std::vector<Finding> run(const std::vector<const CostColumn*>& objectives);

 private:
  using Point = TuningSpace::Point;

  Finding refine(const CostColumn& objective, double share);
  void run_off(Search& runoff, const Judge& jury, const Search& search, bool reached) const;
  void polish(Search& search, double effort_before) const;
  void compare_finalists(const CostColumn& objective, Finding& finding);
  double share_for(const CostColumn& objective, const std::vector<const CostColumn*>& done) const;
  JudgingRules final_rules(const CostColumn& objective) const;

  std::int64_t pass_;  // iterations in which each node updates about once
  TuningSpace space_;
  Allowance allowance_;
  Auditions auditions_;
  Foothold foothold_;
  std::vector<Point> finalists_;  // of the searches so far
};

}  // namespace consensim
