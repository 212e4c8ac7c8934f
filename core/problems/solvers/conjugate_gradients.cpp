#include <algorithm>
#include <bit>
#include <cmath>

#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/solvers/conjugate_gradients.hpp>

namespace consensim::problems {
namespace {

[[gnu::always_inline]] inline double dot_of(ConstVector a, ConstVector b) { return dot(a, b); }

double wide_dot(ConstVector a, ConstVector b) {
  static const auto kernel = widest<&dot_of, InstructionSet::avx2>();
  return kernel(a, b);
}

}  // namespace

ConjugateGradients::ConjugateGradients(LossSum& sum)
    : sum_(sum),
      dimension_(sum.data().dimension()),
      kernels_(dimension_),
      vectors_(9, dimension_),
      free_(vectors_[2]),
      downhill_(vectors_[3]),
      direction_(vectors_[4]),
      residual_(vectors_[5]),
      scaled_(vectors_[6]),
      search_(vectors_[7]),
      product_(vectors_[8]) {}

void ConjugateGradients::descend(const Penalty& penalty, ConstVector gradient, double share,
                                 Vector x) {
  choose_pieces(penalty, gradient, x);
  const double enough = share * share * precondition(downhill_);
  constexpr int most_restarts = 50;
  for (int restart = 0; restart < most_restarts; ++restart) {
    if (find_direction(x, enough)) {
      x += direction_;
      return;
    }
    advance_along_walls(x);
  }
}

void ConjugateGradients::choose_pieces(const Penalty& penalty, ConstVector gradient,
                                       ConstVector x) {
  free_ = preconditioner();
  downhill_ = -gradient;
  pieces_.resize(penalty.none() ? 0 : dimension_);
  for (int j = 0; j < std::ssize(pieces_); ++j) {
    downhill_[j] = -penalty.residual(x[j], gradient[j]);
    if (downhill_[j] == 0 && penalty.slope_below(x[j]) != penalty.slope_above(x[j])) free_[j] = 0;
    pieces_[j] = penalty.piece(x[j] > 0 || (x[j] == 0 && downhill_[j] > 0));
  }
}

void ConjugateGradients::multiply(ConstVector direction, Vector out) {
  ++steps;
  kernels_.entrywise(added().data(), direction.data(), out.data());
  sum_.add_product(direction.data(), out.data());
}

// Leaves the preconditioned residual in `scaled_`, and returns its squared size.
double ConjugateGradients::precondition(ConstVector residual) {
  kernels_.entrywise(free_.data(), residual.data(), scaled_.data());
  return wide_dot(residual, scaled_);
}

// False if the direction leaves the pieces. It then stops early, since the rest would be wasted.
bool ConjugateGradients::find_direction(ConstVector x, double enough) {
  direction_.set_zero();
  residual_ = downhill_;
  double size = precondition(residual_);
  search_ = scaled_;
  const unsigned most_steps = std::min(100 + 5 * dimension_, 5000);
  for (unsigned step = 1; step <= most_steps && size > enough; ++step) {
    multiply(search_, product_);
    const double length = size / wide_dot(search_, product_);
    if (!(length > 0 && length < infinity)) break;
    kernels_.add_scaled(length, search_.data(), direction_.data(), direction_.data());
    kernels_.add_scaled(-length, product_.data(), residual_.data(), residual_.data());
    const double before = size;
    size = precondition(residual_);
    kernels_.add_scaled(size / before, search_.data(), scaled_.data(), search_.data());
    if (step >= 8 && std::has_single_bit(step) && !stays_inside(x)) return false;
  }
  return stays_inside(x);
}

bool ConjugateGradients::stays_inside(ConstVector x) const {
  for (int j = 0; j < std::ssize(pieces_); ++j) {
    if (pieces_[j].excludes(x[j] + direction_[j])) return false;
  }
  return true;
}

// Goes at least to the first wall, and further while that still leads clearly downhill.
void ConjugateGradients::advance_along_walls(Vector x) {
  const auto wall = [&](int j) { return pieces_[j].end(direction_[j]); };
  const auto reach_of = [&](int j) { return pieces_[j].reach(x[j], direction_[j]); };
  double reach = 1;
  for (int j = 0; j < dimension_; ++j) reach = std::min(reach, reach_of(j));
  Vector step = search_;
  double length = 1;
  while (true) {
    for (int j = 0; j < dimension_; ++j) {
      step[j] = reach_of(j) <= length ? wall(j) - x[j] : length * direction_[j];
    }
    multiply(step, product_);
    if (length == reach || wide_dot(step, product_) < 1.5 * wide_dot(step, downhill_)) break;
    length = length < 1e-12 ? reach : std::max(length / (length > 0.1 ? 2 : 8), reach);
  }
  downhill_ -= product_;
  for (int j = 0; j < dimension_; ++j) {
    const bool pinned = reach_of(j) <= length;
    x[j] = pinned ? wall(j) : pieces_[j].clamp(x[j] + step[j]);
    if (pinned) free_[j] = 0;
  }
}

}  // namespace consensim::problems
