// The searches for one method on one testbed, which share their runs. Short runs lead to parameters
// that reach the target, and whole runs then refine them, for one objective after another.
#pragma once

#include <vector>

#include <consensim/study/tune/budget.hpp>
#include <consensim/study/tune/race.hpp>

namespace consensim {

using Objectives = std::vector<const CostColumn*>;

struct Finding {
  TuningSpace::Point point;
  Pilot pilot;
  bool reached = false;  // the target, in every draw
  bool settled = true;   // or else better values may well exist
};

class Campaign {
 public:
  // All three must outlive this.
  Campaign(Testbed& testbed, const TuningSpace& space, const SearchBudget& budget)
      : testbed_(testbed), space_(space), budget_(budget) {}

  // A finding for each objective. With a `hint` that reaches the target, it needs no short runs.
  std::vector<Finding> run(const Objectives& objectives, const Finding* hint = nullptr);
  // The best of the finalists, which may come from another testbed. Ties go to the favourite.
  Finding run_off(const CostColumn& objective, const Finding& favourite,
                  const std::vector<TuningSpace::Point>& finalists);
  // Of one node, in a short run from the start.
  double effort_of_an_update();

 private:
  std::int64_t pass() const;
  bool varies(const Finding& found, const CostColumn* cost = nullptr);
  int draws_for(const CostColumn& objective, const Finding& found);
  Finding climb_rungs();
  Finding refine(const CostColumn& objective, const Finding& first, double share);
  bool rise_in_step(const CostColumn& one, const CostColumn& other, double length) const;

  Testbed& testbed_;
  const TuningSpace& space_;
  const SearchBudget& budget_;
  std::vector<TuningSpace::Point> starts_;  // of the searches on whole runs
};

}  // namespace consensim
