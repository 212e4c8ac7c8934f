// Pushes the point away from the optimum and lets the curvature pull it back: only a flat direction
// keeps part of the push. Unlike a test of rank, this respects coordinates that can move one way
// only.
#include <consensim/core/numbers/random.hpp>
#include <consensim/core/problems/optimum/uniqueness.hpp>
#include <consensim/core/problems/solvers/active_set.hpp>

namespace consensim::problems {
namespace {

// Turns the coordinates that can only go down into ones that can only go up, and cuts off those
// that cannot move.
void orient(Rows& hessian, const std::vector<Freedom>& freedoms) {
  const auto sign = [&](std::size_t j) { return freedoms[j].up ? 1 : freedoms[j].down ? -1 : 0; };
  const bool root = is_root(view_of(hessian));
  for (std::size_t i = 0; i < hessian.count(); ++i) {
    for (int j = 0; j < hessian.dimension(); ++j) hessian[i][j] *= sign(j) * (root ? 1 : sign(i));
  }
}

}  // namespace

Freedom freedom_of(const Penalty& penalty, double x, double gradient, double diagonal,
                   double magnitude) {
  const double slack = 1e-11 * magnitude;
  double at = x;
  for (const double corner : {penalty.clamp(0), penalty.low, penalty.high}) {
    if (diagonal > 0 && std::abs(x - corner) * diagonal < slack) at = corner;
  }
  if (penalty.slope_below(at) == penalty.slope_above(at)) return {true, true};
  return {gradient + penalty.slope_below(at) >= -slack,
          gradient + penalty.slope_above(at) <= slack};
}

bool has_flat_direction(Rows hessian, double l2, const std::vector<Freedom>& freedoms) {
  orient(hessian, freedoms);
  const int dimension = hessian.dimension();
  Workspace workspace(dimension);
  Rows memory(Model::memory_rows(view_of(hessian).rows), dimension);
  Model model(workspace, view_of(hessian), memory.data());
  model.reset(l2, safe_damping(dimension));
  ActiveSet active_set(dimension);
  Rows vectors(5, dimension);
  Vector origin = vectors[0], x = vectors[1], push = vectors[2];
  Vector gradient = vectors[3], magnitude = vectors[4];

  // Any flat direction leans towards one of the two pushes.
  for (const double side : {1, -1}) {
    for (int j = 0; j < dimension; ++j) {
      const auto [down, up] = freedoms[j];
      const double unit = down || up ? 1 / std::sqrt(model.diagonal(j)) : 0;
      origin[j] = down && up ? 1000 * unit : 0;  // too far from the bound at 0 to meet it
      x[j] = origin[j] + unit * (1 + Stream().uniform(j)) * (down && up ? side : 1);
    }
    for (int pull = 0; pull < 3; ++pull) {
      push = x - origin;
      gradient = l2 * push;
      add_product(workspace.kernels, view_of(hessian), push.data(), gradient.data(),
                  gradient.data());
      const double size = model.size_of(push.data());
      for (int j = 0; j < dimension; ++j) {
        magnitude[j] = model.root(j) * size + l2 * std::abs(push[j]);
      }
      active_set.minimise(model, {0, 0, infinity}, gradient.data(), magnitude.data(), x.data());
    }
    for (int j = 0; j < dimension; ++j) {
      if (std::abs(x[j] - origin[j]) * std::sqrt(model.diagonal(j)) > 1e-5) return true;
    }
  }
  return false;
}

}  // namespace consensim::problems
