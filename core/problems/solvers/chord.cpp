#include <cmath>
#include <utility>

#include <consensim/core/problems/solvers/chord.hpp>
#include <consensim/core/problems/solvers/flops.hpp>

namespace consensim::problems {
namespace {

enum KeptRow { kept_gradient, kept_metric };

// Conjugate gradients do better than steps that leave more than this share of the residual.
constexpr double slowest_rate = 0.25;
// A fresh inverse saves only some of the steps, so the rent must be this many times its price. That
// also bounds what inverses can add to the flops of a run that ends before they have paid.
constexpr int rent_per_price = 8;

}  // namespace

Chord::Chord(LossSum& sum)
    : sum_(sum),
      dimension_(sum.data().dimension()),
      workspace_(dimension_),
      vectors_(4, dimension_),
      downhill_(vectors_[0]),
      trial_(vectors_[1]),
      trial_gradient_(vectors_[2]) {}

std::int64_t Chord::take_flops() { return std::exchange(workspace_.flops, 0); }

bool Chord::minimise(const Subproblem& task, Vector out) {
  Memory& memory = task.memory;
  if (memory.s != task.s) memory = {.s = task.s};
  if (memory.inverse.empty()) return false;
  Vector x = task.x;
  Vector gradient = memory.rows[kept_gradient];
  const std::int64_t step = flops::square_product(dimension_) + flops::solver_step(dimension_);
  double now = residual(task, x, gradient);
  double rate = slowest_rate;
  for (bool first = true;; first = false) {
    workspace_.flops += step;
    memory.inverse.multiply(downhill_, trial_);
    trial_ += x;
    // The last step, which ends within rounding, needs no gradient.
    if (now <= NewtonCg::accurate && rate * now <= epsilon) break;
    if (!first) memory.rent += step + task.work.gradient_flops;
    find_gradient(task, trial_, trial_gradient_);
    const double reached = residual(task, trial_, trial_gradient_);
    if (!(slowest_rate * reached <= epsilon || reached <= slowest_rate * now)) return false;
    rate = std::min(reached / now, slowest_rate);
    x = trial_;
    gradient = trial_gradient_;
    now = reached;
  }
  // The terms of the gradient shrink with x, and so does what counts as their rounding.
  if (norm(x) < memory.size / 2) return false;
  out = trial_;
  if (worth_inverting(task)) invert(task);
  return true;
}

void Chord::take_over(const Subproblem& task, const NewtonCg& solver, std::int64_t cost) {
  Memory& memory = task.memory;
  memory.rent += cost;
  if (worth_inverting(task)) invert(task);
  if (memory.inverse.empty()) return;
  if (memory.rows.count() == 0) memory.rows = Rows(2, dimension_);
  find_gradient(task, task.x, memory.rows[kept_gradient]);
  memory.rows[kept_metric] = solver.metric();
  memory.magnitude = solver.magnitude();
  memory.size = norm(task.x);
}

// As Newton-CG measures it.
double Chord::residual(const Subproblem& task, ConstVector x, ConstVector loss_gradient) {
  downhill_ = -(loss_gradient + ConstVector(task.v, dimension_) + task.s * x);
  const Vector weighted = vectors_[3];
  workspace_.kernels.entrywise(task.memory.rows.data(kept_metric), downhill_.data(),
                               weighted.data());
  return std::sqrt(dot(weighted, downhill_)) / task.memory.magnitude;
}

void Chord::find_gradient(const Subproblem& task, ConstVector x, Vector out) {
  workspace_.flops += task.work.gradient_flops;
  out.set_zero();
  sum_.add_gradient(x.data(), out.data());
}

bool Chord::worth_inverting(const Subproblem& task) const {
  const std::int64_t price = task.work.hessian_flops + flops::square_factor(dimension_) +
                             flops::inverse_from_factor(dimension_);
  return task.memory.rent >= rent_per_price * price;
}

void Chord::invert(const Subproblem& task) {
  Memory& memory = task.memory;
  memory.rent = 0;
  if (factors_.count() == 0) {
    factors_ = Rows(dimension_ + Model::memory_rows(dimension_), dimension_);
  }
  workspace_.flops += task.work.hessian_flops;
  sum_.hessian(task.x.data(), factors_.data());
  const Matrix square{factors_.data(), dimension_, dimension_};
  Model model(workspace_, square, factors_.data(dimension_));
  model.reset(task.s, safe_damping(dimension_));
  try {
    model.choose(nullptr);
  } catch (const SolverError&) {
    return;  // Newton-CG needs no factors
  }
  std::fill(factors_.data(), factors_.data(dimension_), 0.0);
  model.add_inverse(factors_.data());
  memory.inverse = RoughMatrix(square);
}

}  // namespace consensim::problems
