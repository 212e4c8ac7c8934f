// Minimises a quadratic plus a Penalty on each coordinate, exactly.
//
// The penalty is linear between its corners: 0 and the ends of the box. Each coordinate is either
// pinned at a corner or free on one such piece, and the free ones solve a linear system. Every step
// goes downhill, so no pattern comes twice, and while the pattern holds so does the factorisation.
#pragma once

#include <vector>

#include <consensim/core/problems/solvers/linear_system.hpp>
#include <consensim/core/problems/solvers/penalty.hpp>

namespace consensim::problems {

class ActiveSet {
 public:
  explicit ActiveSet(int dimension);

  // Moves x, which is in the box, to the minimum of the quadratic that has the model's matrix and
  // this `gradient` at x. magnitude[j] is the size of the terms that made up gradient[j], which
  // says how much of it is rounding. Throws a SolverError if it cannot.
  void minimise(Model& model, const Penalty& penalty, const double* gradient,
                const double* magnitude, double* x);

 private:
  void release(int j, const Penalty& penalty, double x, bool upward);
  bool advance(const Model& model, double* x);
  void advance_to_corner(const Model& model, double reach, double* x);
  bool review(const Model& model, const Penalty& penalty, const double* magnitude, const double* x,
              double tolerance);

  int dimension_;
  std::vector<char> free_;
  std::vector<Piece> pieces_;
  Rows scratch_;
  Vector gradient_, downhill_, direction_, step_, change_, travel_;
  Vector slopes_;  // of the penalty on those pieces
};

}  // namespace consensim::problems
