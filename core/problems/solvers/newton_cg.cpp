#include <algorithm>
#include <cmath>

#include <consensim/core/problems/solvers/flops.hpp>
#include <consensim/core/problems/solvers/line_search.hpp>
#include <consensim/core/problems/solvers/newton_cg.hpp>

namespace consensim::problems {
namespace {

// Keeps steps finite along a coordinate that has no curvature at all.
constexpr double least_diagonal = 1e-60;

}  // namespace

NewtonCg::NewtonCg(LossSum& sum)
    : sum_(sum),
      dimension_(sum.data().dimension()),
      inner_(sum),
      vectors_(4, dimension_),
      gradient_(vectors_[0]),
      from_(vectors_[1]),
      target_(vectors_[2]),
      metric_(vectors_[3]) {}

std::int64_t NewtonCg::vector_flops() const {
  return steps_ * flops::solver_step(dimension_) + inner_.steps * flops::conjugate_step(dimension_);
}

double NewtonCg::minimise(const Task& task, Vector x) {
  inner_.steps = 0;
  damping_ = 0;
  linearise(task, x);
  survey(task, x);
  const bool one_system = &sum_.loss() == squared_loss().get() && task.penalty.none();
  double now = residual(task, x);
  double record = now;
  int idle = 0;  // steps since the residual last halved
  for (steps_ = 1; now > task.tolerance && std::isfinite(now) && steps_ < 2000; ++steps_) {
    if (idle >= (now <= accurate / 4 ? 1 : 100)) break;
    if (watch) watch(now);
    // Far from the minimum an exact step is wasted, and so is one that lands far below the target.
    const double share =
        std::max(one_system ? 1e-10 : std::min(0.2, std::sqrt(now)), task.tolerance / now / 4);
    set_diagonal(task);
    target_ = from_ = x;
    inner_.descend(task.penalty, gradient_, share, target_);
    const bool whole = step_towards_target(task, x, record);
    const double before = now;
    now = residual(task, x);
    if (!whole || now > before / 2 || moved_far(x)) {
      survey(task, x);
      now = residual(task, x);
    }
    idle = now < record / 2 ? 0 : idle + 1;
    if (idle == 0) record = now;
  }
  return now;
}

void NewtonCg::linearise(const Task& task, ConstVector x) {
  gradient_ = ConstVector(task.v, dimension_) + task.s * x;
  sum_.linearise(x.data(), gradient_.data());
}

void NewtonCg::survey(const Task& task, ConstVector x) {
  sum_.survey(x.data(), sizes_);
  // Where the loss has no curvature left, the columns' lengths alone make the metric.
  const double curvature = std::max(sizes_.mean_curvature, least_diagonal);
  double squares = 0;
  for (int j = 0; j < dimension_;) {
    for (std::size_t column = 0; column < sizes_.squares.size(); ++column, ++j) {
      const double stiffness = curvature * sizes_.squares[column] + task.s;
      metric_[j] = stiffness > 0 ? 1 / stiffness : 0;
      const double size = sizes_.magnitude[column] + std::abs(task.scale[j]) +
                          task.s * std::abs(x[j]) + (x[j] != 0 ? task.penalty.l1 : 0);
      squares += metric_[j] * size * size;
    }
  }
  magnitude_ = std::sqrt(squares);
}

void NewtonCg::set_diagonal(const Task& task) {
  const Vector added = inner_.added();
  const Vector preconditioner = inner_.preconditioner();
  for (int j = 0; j < dimension_;) {
    for (std::size_t column = 0; column < sizes_.squares.size(); ++column, ++j) {
      const double own = sizes_.diagonal[column];
      added[j] = std::max(task.s + damping_ * sizes_.squares[column] + 1e-14 * own, least_diagonal);
      preconditioner[j] = 1 / (own + added[j]);
    }
  }
}

double NewtonCg::residual(const Task& task, ConstVector x) const {
  const bool smooth = task.penalty.none();
  double squares = 0;
  for (int j = 0; j < dimension_; ++j) {
    const double miss = smooth ? gradient_[j] : task.penalty.residual(x[j], gradient_[j]);
    squares += metric_[j] * miss * miss;
  }
  return squares == 0 ? 0 : std::sqrt(squares) / magnitude_;
}

// The objective's slope along the step, where the sum is linearised. The penalty counts as the
// straight line between its two values, which lies above it.
double NewtonCg::slope(const Task& task, ConstVector from) const {
  if (task.penalty.l1 == 0) return dot(gradient_, target_ - from);
  double sum = 0;
  for (int j = 0; j < dimension_; ++j) {
    sum += gradient_[j] * (target_[j] - from[j]) +
           task.penalty.l1 * (std::abs(target_[j]) - std::abs(from[j]));
  }
  return sum;
}

double NewtonCg::value(const Task& task, ConstVector x) {
  double sum = sum_.value(x.data()) + dot(ConstVector(task.v, dimension_) + task.s / 2 * x, x);
  for (int j = 0; j < dimension_; ++j) sum += task.penalty.l1 * std::abs(x[j]);
  return sum;
}

// Returns whether it went all the way, which alone lands exactly on the penalty's corners.
bool NewtonCg::step_towards_target(const Task& task, Vector x, double record) {
  const double start = slope(task, from_);
  linearise(task, x = target_);
  const double end = slope(task, from_);
  // A step may pass the lowest point if it sets a clear record, or clearly lowers the objective.
  const auto pays = [&] {
    if (end < -start / 4 && residual(task, x) < record / 2) return true;
    const double before = value(task, from_);
    return value(task, x) < before + std::min(start / 10, -1e-13 * std::abs(before));
  };
  if (!(start < 0) || end <= 0 || pays()) {
    damping_ /= 10;
    return true;
  }
  const double length = line_search(start, end, [&](double share) {
    for (int j = 0; j < dimension_; ++j) {
      x[j] = task.penalty.clamp(from_[j] + share * (target_[j] - from_[j]));
    }
    linearise(task, x);
    return slope(task, from_);
  });
  if (length > 0.25 || length == 0) return false;
  // A little of the curvature that would have made the step as short as it should have been.
  double squares = 0;
  for (int j = 0; j < dimension_; ++j) {
    squares += sizes_.squares[j % sizes_.squares.size()] * (x[j] - from_[j]) * (x[j] - from_[j]);
  }
  if (squares > 0) damping_ = std::max(4 * damping_, -0.1 * start * length / squares);
  return false;
}

// Whether the last survey may no longer describe x.
bool NewtonCg::moved_far(ConstVector x) const {
  return squared_norm(x - from_) > 1e-4 * squared_norm(x);
}

}  // namespace consensim::problems
