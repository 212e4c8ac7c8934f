#include <consensim/core/problems/solvers/active_set.hpp>
#include <consensim/core/problems/solvers/flops.hpp>

namespace consensim::problems {

ActiveSet::ActiveSet(int dimension)
    : dimension_(dimension),
      free_(dimension),
      pieces_(dimension),
      scratch_(7, dimension),
      gradient_(scratch_[0]),
      downhill_(scratch_[1]),
      direction_(scratch_[2]),
      step_(scratch_[3]),
      change_(scratch_[4]),
      travel_(scratch_[5]),
      slopes_(scratch_[6]) {}

void ActiveSet::minimise(Model& model, const Penalty& penalty, const double* gradient,
                         const double* magnitude, double* x) {
  gradient_ = ConstVector(gradient, dimension_);
  travel_.set_zero();
  for (int j = 0; j < dimension_; ++j) {
    release(j, penalty, x[j], true);
    free_[j] = static_cast<char>(penalty.slope_below(x[j]) == penalty.slope_above(x[j]));
  }
  const int patience = 50 + 5 * dimension_;
  for (int iteration = 0; iteration < 2 * patience; ++iteration) {
    model.count(flops::solver_step(dimension_));
    model.choose(free_.data());
    for (int j = 0; j < dimension_; ++j) {
      downhill_[j] = free_[j] != 0 ? -(gradient_[j] + slopes_[j]) : 0;
    }
    model.solve(downhill_.data(), direction_.data());
    // A tie that rounding decides now one way, now the other, is given more room in the end.
    const double tolerance = (iteration < patience ? 4 : 1000) * epsilon;
    if (advance(model, x) && review(model, penalty, magnitude, x, tolerance)) return;
  }
  throw SolverError(
      "a quadratic subproblem is too ill-conditioned to solve; standardize the features");
}

void ActiveSet::release(int j, const Penalty& penalty, double x, bool upward) {
  const bool positive = upward ? x >= 0 : x > 0;
  pieces_[j] = penalty.piece(positive);
  slopes_[j] = positive ? penalty.l1 : -penalty.l1;
  free_[j] = 1;
}

// Goes along the direction, and says whether it went all the way.
bool ActiveSet::advance(const Model& model, double* x) {
  double reach = infinity;
  for (int j = 0; j < dimension_; ++j) {
    if (free_[j] != 0 && pieces_[j].excludes(x[j] + direction_[j])) {
      reach = std::min({reach, pieces_[j].reach(x[j], direction_[j]), 1.0});
    }
  }
  const bool blocked = reach <= 1;
  if (blocked) {
    advance_to_corner(model, reach, x);
  } else {
    model.multiply(direction_.data(), change_.data());
    Vector(x, dimension_) += direction_;
  }
  gradient_ += change_;
  travel_ += blocked ? step_ : direction_;
  return !blocked;
}

// Goes at least to the first corner, and pins the coordinates that meet one. Going further pins
// many at once, which saves a factorisation for each.
void ActiveSet::advance_to_corner(const Model& model, double reach, double* x) {
  const auto corner = [&](int j) { return pieces_[j].end(direction_[j]); };
  const auto reach_of = [&](int j) { return pieces_[j].reach(x[j], direction_[j]); };
  double length = 1;
  while (true) {
    for (int j = 0; j < dimension_; ++j) {
      step_[j] = reach_of(j) <= length ? corner(j) - x[j] : length * direction_[j];
    }
    model.multiply(step_.data(), change_.data());
    if (length == reach || dot(step_, change_) < 2 * dot(step_, downhill_)) break;
    length = length < 1e-4 ? reach : std::max(length / 2, reach);
  }
  for (int j = 0; j < dimension_; ++j) {
    if (free_[j] == 0) continue;
    free_[j] = static_cast<char>(reach_of(j) > length);
    x[j] = free_[j] != 0 ? pieces_[j].clamp(x[j] + step_[j]) : corner(j);
  }
}

// Says whether x is the minimum. If it is only that of its pattern, releases the coordinates that
// would rather move.
bool ActiveSet::review(const Model& model, const Penalty& penalty, const double* magnitude,
                       const double* x, double tolerance) {
  const double travelled = model.size_of(travel_.data());
  const auto allowed = [&](int j) {
    return tolerance * (magnitude[j] + penalty.l1 + model.root(j) * travelled +
                        model.added(j) * std::abs(travel_[j])) +
           negligible;
  };
  for (int j = 0; j < dimension_; ++j) {
    if (free_[j] != 0 && !(std::abs(gradient_[j] + slopes_[j]) <= allowed(j))) return false;
  }
  bool done = true;
  for (int j = 0; j < dimension_; ++j) {
    if (free_[j] != 0) continue;
    const double residual = penalty.residual(x[j], gradient_[j]);
    if (std::abs(residual) <= allowed(j)) continue;
    release(j, penalty, x[j], residual < 0);
    done = false;
  }
  return done;
}

}  // namespace consensim::problems
