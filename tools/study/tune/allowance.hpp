// How much a search may spend, in the units of Audition::effort. It is reckoned in runs like the
// best so far, the leader.
#pragma once

#include <consensim/study/tune/audition.hpp>

namespace consensim {

class Allowance {
 public:
  // `factor` is tune.effort.
  Allowance(const Experiment& experiment, const StopRule& stop, std::size_t parameters,
            double factor);

  double factor() const { return factor_; }
  // With no target, runs still end at the floor of rounding, where nothing more can be gained.
  double target() const { return target_; }
  bool has_target() const { return stop_.error > 0; }

  // How many iterations the limits and budgets would allow a run that went on like this one.
  double full_length(const Audition& run) const;
  bool is_out_of_reach(const Audition& run) const;

  // In all, once the leader is a whole run.
  double whole(const Audition& leader) const;
  // While runs are cut at `horizon`.
  double so_far(const Audition& leader, std::int64_t horizon) const;
  // Whether this is so much that the last few percent are not worth more.
  bool is_noticeable(double effort) const;
  // While every candidate breaks there is no run to reckon in, so candidates are counted.
  std::size_t most_broken() const { return 30 * parameters_; }

 private:
  StopRule stop_;
  double target_;
  double limit_;  // on iterations
  std::size_t parameters_;
  double factor_;
};

}  // namespace consensim
