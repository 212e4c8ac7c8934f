// How much a search may spend. It is reckoned in runs like the best so far, the leader.
#pragma once

#include <consensim/study/tune/pilot.hpp>

namespace consensim {

class SearchBudget {
 public:
  // `effort` is tune.effort.
  SearchBudget(const Experiment& experiment, const StopRule& stop, std::size_t parameters,
               double effort);

  // How many iterations the limits and budgets would allow a run that went on like this one.
  double full_length(const Pilot& pilot) const;
  bool is_out_of_reach(const Pilot& pilot) const;

  // On how many draws to compare candidates where chance plays a part.
  int draws(const Pilot& leader) const;
  // Where there is one draw.
  double runs(const Pilot& leader) const;

 private:
  StopRule stop_;
  double limit_;  // on iterations
  double parameters_;
  double effort_;
};

}  // namespace consensim
