// Lowers a quadratic plus a Penalty on each coordinate, given only products with its matrix: the
// Hessian of a LossSum, plus a diagonal.
//
// As in the active-set method, each coordinate is pinned at a corner of the penalty or free on one
// linear piece. Conjugate gradients move the free ones. When they lead out of the pieces, the step
// is bent along the walls, the coordinates that meet one are pinned, and the others start again.
#pragma once

#include <cstdint>

#include <consensim/core/problems/rows/loss_sum.hpp>

namespace consensim::problems {

class ConjugateGradients {
 public:
  explicit ConjugateGradients(LossSum& sum);

  // To be filled in: what is added to the Hessian, and the reciprocals of about the whole diagonal.
  Vector added() { return vectors_[0]; }
  Vector preconditioner() { return vectors_[1]; }

  // Moves x, which is in the box, downhill on the quadratic that has this `gradient` at x, until
  // the residual of the free coordinates has shrunk to `share` of its size.
  void descend(const Penalty& penalty, ConstVector gradient, double share, Vector x);

  std::int64_t steps = 0;  // products made so far; the owner may clear it

 private:
  void choose_pieces(const Penalty& penalty, ConstVector gradient, ConstVector x);
  void multiply(ConstVector direction, Vector out);
  double precondition(ConstVector residual);
  bool find_direction(ConstVector x, double enough);
  bool stays_inside(ConstVector x) const;
  void advance_along_walls(Vector x);

  LossSum& sum_;
  int dimension_;
  Kernels kernels_;
  Rows vectors_;
  Vector free_;       // the preconditioner, and 0 where a coordinate is pinned
  Vector downhill_;   // at x
  Vector direction_;  // from x
  Vector residual_, scaled_, search_, product_;
  std::vector<Piece> pieces_;  // empty without a penalty
};

}  // namespace consensim::problems
