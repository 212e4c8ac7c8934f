// Judges that lost messages have left the nodes agreed on a point that misses the target.
//
// A level error alone would not show that: a censored method may be silent, or a link dead, for any
// length of time. But once all nodes hold the same estimate, no message can bring one any news.
#pragma once

#include <limits>
#include <vector>

#include <consensim/sim/model/setup.hpp>
#include <consensim/sim/nodes/states.hpp>

namespace consensim {

class WrongAgreement {
 public:
  // Only where the run has a target, and messages are lost for good among nodes that stay up.
  static bool is_possible(const Setup& setup, const Network& network) {
    const StopRule& stop = setup.options.stop;
    const bool limited = stop.iterations || stop.time != never || !stop.budgets.empty();
    const bool goes_on = limited && setup.options.goes_on_to_limits;
    return stop.error > 0 && !goes_on && network.loses_for_good() && !network.crashes.any();
  }

  WrongAgreement(const Setup& setup, States start);

  // For each iteration in turn. Says whether that is so by the latter half of the run.
  bool is_shown(const Progress& last, States states) {
    least_error_ = std::min(least_error_, last.error);
    most_error_ = std::max(most_error_, last.error);
    return last.iterations >= next_look_ && look(last.iterations, states);
  }

 private:
  bool look(std::int64_t iteration, States states);
  std::vector<double> mean_of(States states) const;

  NodeId nodes_;
  std::size_t dimension_;
  double target_;
  double horizon_;  // iterations
  std::int64_t next_look_;
  std::vector<double> start_;
  // The mean estimate at the last look, and the errors since.
  std::vector<double> earlier_;
  double least_error_ = 0;
  double most_error_ = std::numeric_limits<double>::infinity();
};

}  // namespace consensim
