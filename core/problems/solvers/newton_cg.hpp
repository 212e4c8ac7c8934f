// Minimises a LossSum + v'x + s/2 |x|^2 + a Penalty by the proximal Newton method, with each step
// found roughly by conjugate gradients. It holds a few vectors and no matrix.
#pragma once

#include <cstdint>
#include <functional>

#include <consensim/core/problems/solvers/conjugate_gradients.hpp>

namespace consensim::problems {

class NewtonCg {
 public:
  struct Task {
    Penalty penalty;
    const double* v = nullptr;
    double s = 0;
    // A gradient entry counts as 0 once it would be rounding beside this one; usually v.
    const double* scale = nullptr;
    double tolerance = epsilon;
  };

  // A residual up to this is as good as rounding allows.
  static constexpr double accurate = 1e-13;

  explicit NewtonCg(LossSum& sum);

  // Starts from x, which is in the box, and leaves the sum linearised at the x that it reaches.
  // Returns the residual of the optimality conditions there, over the size of their terms.
  double minimise(const Task& task, Vector x);

  // Of the smooth part, at that x.
  ConstVector gradient() const { return gradient_; }
  // The residual is the gradient's length in this metric, over this magnitude.
  ConstVector metric() const { return metric_; }
  double magnitude() const { return magnitude_; }
  // Of the last call, but for its passes over the rows.
  std::int64_t vector_flops() const;

  // Optional. Told the residual before each step.
  std::function<void(double residual)> watch;

 private:
  void linearise(const Task& task, ConstVector x);
  void survey(const Task& task, ConstVector x);
  void set_diagonal(const Task& task);
  double residual(const Task& task, ConstVector x) const;
  double slope(const Task& task, ConstVector from) const;
  double value(const Task& task, ConstVector x);
  bool step_towards_target(const Task& task, Vector x, double record);
  bool moved_far(ConstVector x) const;

  LossSum& sum_;
  int dimension_;
  ConjugateGradients inner_;
  Rows vectors_;
  Vector gradient_;
  Vector from_, target_;  // the ends of a step
  Vector metric_;         // weighs the squares of a residual, so that features' scales drop out
  ColumnSizes sizes_;
  double magnitude_ = 0;  // of the gradient's terms, in that metric
  double damping_ = 0;    // a curvature that every row is given, after steps that went too far
  std::int64_t steps_ = 0;
};

}  // namespace consensim::problems
