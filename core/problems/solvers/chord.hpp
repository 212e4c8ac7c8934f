// The chord method for smooth subproblems on sparse rows: Newton's steps, with the inverse of a
// Hessian that each node keeps from an earlier solution.
//
// It has no safeguards, and leaves to Newton-CG whatever it does not solve quickly. A node rents
// before it buys: it inverts a Hessian only after spending more than that costs on being without a
// good one. So a short run, or one that Newton-CG finds easy, pays little or nothing.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/core/problems/rows/sample.hpp>
#include <consensim/core/problems/solvers/linear_system.hpp>
#include <consensim/core/problems/solvers/newton_cg.hpp>
#include <consensim/core/problems/solvers/rough_matrix.hpp>

namespace consensim::problems {

class Chord {
 public:
  // What a node keeps.
  struct Memory {
    RoughMatrix inverse;
    Rows rows;                // the loss's gradient at x and the metric, once it has an inverse
    double s = not_a_number;  // of the last subproblem
    double size = 0;          // of x, when Newton-CG last measured the magnitude
    double magnitude = 0;
    std::int64_t rent = 0;  // the flops that a fresh inverse might have saved
  };
  // Of the node that the sum has chosen.
  struct Subproblem {
    const double* v;
    double s;
    const SampleWork& work;
    Memory& memory;
    Vector x;  // the node's last point, which is moved along
  };

  explicit Chord(LossSum& sum);

  // False if it gave up, and x is then where Newton-CG should start.
  bool minimise(const Subproblem& task, Vector out);
  // Goes on next time from the x that `solver` has just found at this cost.
  void take_over(const Subproblem& task, const NewtonCg& solver, std::int64_t cost);
  // Since the last call.
  std::int64_t take_flops();

 private:
  double residual(const Subproblem& task, ConstVector x, ConstVector loss_gradient);
  void find_gradient(const Subproblem& task, ConstVector x, Vector out);
  bool worth_inverting(const Subproblem& task) const;
  void invert(const Subproblem& task);

  LossSum& sum_;
  int dimension_;
  Workspace workspace_;
  Rows vectors_;
  Vector downhill_, trial_, trial_gradient_;
  Rows factors_;  // a Hessian, then its inverse, and its Model
};

}  // namespace consensim::problems
