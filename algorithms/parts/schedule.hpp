// A threshold or a step size that may change with the iteration.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

class Schedule {
 public:
  explicit Schedule(const Settings& settings);
  // ratio^k
  static Schedule geometric(double ratio);

  // The value at iteration k, from 1. All nodes ask for the same k in turn, so the last answer is
  // kept; a Schedule therefore belongs to one run.
  double operator()(std::int64_t k) const {
    if (k != asked_) work_out(k);
    return answer_;
  }

 private:
  Schedule() = default;
  void work_out(std::int64_t k) const;

  // min(max, initial * ratio^k / k^power), times the factors of a cosine, of steps and of a warm-up
  double initial_ = 0;
  double ratio_ = 1;
  double power_ = 0;
  double max_ = types::unbounded;
  double cosine_iterations_ = 0;  // 0 for none
  double factor_ = 1;
  std::vector<double> steps_at_;
  double warmup_ = 1;
  mutable std::int64_t asked_ = -1;
  mutable double answer_ = 0;
};

// The parameter `threshold`. When tuned it is geometric.
Parameter threshold_parameter();

// The parameter `step_size`. When tuned it is a constant, searched for from `start`.
Parameter step_size_parameter(double (*start)(const Scales&));

// The parameters `steps`, of gradients for each message, and `gossip_step`.
Parameter steps_parameter();
Parameter gossip_step_parameter();

// Above 0, and at most 1.
Type up_to_one();

// Starting points for the tuner.

// A factor for each iteration, with which something fades over a run as the distance to the optimum
// does.
double fading_ratio(const Scales& scales);
// A step that plain gradient descent could take.
double gradient_step(const Scales& scales);
// Half that, for methods that track the gradient.
double tracking_step(const Scales& scales);
// A much shorter one, for methods whose final error grows with the step.
double inexact_step(const Scales& scales);
// A penalty that balances a node's own cost against its neighbours.
double consensus_penalty(const Scales& scales);

}  // namespace consensim
