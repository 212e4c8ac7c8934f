// The searches for one method on one instance, which share their runs.
#pragma once

#include <functional>
#include <vector>

#include <consensim/study/tune/search.hpp>

namespace consensim {

struct Finding {
  Value settings;
  Audition run;
  bool reached = false;  // the target, in every repetition
  bool settled = true;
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

  Audition approach(const CostColumn& objective);
  Audition search_on_short_runs(const CostColumn& objective, std::int64_t horizon,
                                const Point& led);
  Finding refine(const CostColumn& objective, double share);
  bool descend(Search& search, const Judge& judge);
  void step_whole_numbers(Search& search) const;
  void run_off(Search& runoff, const Judge& jury, const Search& search, bool reached) const;
  void polish(Search& search, double effort_before) const;
  void compare_finalists(const CostColumn& objective, Finding& finding);
  void start_thresholds(Point& point, double iterations) const;
  void look_for_chance(const Value& settings, const Audition& first);

  double full_length(const Audition& run) const;
  bool is_out_of_reach(const Audition& run) const;
  double allowance(const Audition& leader) const;
  double share_for(const CostColumn& objective, const std::vector<const CostColumn*>& done) const;
  JudgingRules final_rules(const CostColumn& objective) const;

  TuningSpace space_;
  Scales scales_;
  double effort_;
  bool seeks_error_;  // there is no target, and the user has set the length of a run
  std::int64_t limit_;
  std::int64_t pass_;  // iterations in which each node updates about once
  Auditions auditions_;
  Point origin_;
  Point start_;                   // of the next search
  std::vector<Point> finalists_;  // of the searches so far
  double length_ = 0;             // of a good run, in iterations
  bool was_promised_ = false;     // the last short runs needed no search
  bool by_chance_ = false;        // repetitions differ
};

}  // namespace consensim
