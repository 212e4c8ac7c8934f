#include <consensim/core/problems/solvers/flops.hpp>
#include <consensim/core/problems/solvers/line_search.hpp>
#include <consensim/core/problems/solvers/newton.hpp>

namespace consensim::problems {
namespace {

constexpr int vector_rows = 3;  // the point, its gradient and its magnitude

// An old Hessian is kept while each step leaves at most this share of the residual.
constexpr double fast_enough = 0.03;

}  // namespace

Newton::Memory::Memory(const Groups& data, int dimension)
    : rows(Groups(data.count(),
                  [&](std::size_t group) {
                    const int held = hessian_rows(data.size(group), dimension);
                    return vector_rows + held + Model::memory_rows(held);
                  }),
           dimension),
      last(data.count()) {}

Newton::Newton(Memory& memory)
    : dimension_(memory.rows.dimension()),
      memory_(memory.rows),
      last_(memory.last),
      workspace_(dimension_),
      active_set_(dimension_),
      scratch_(4, dimension_),
      trial_{scratch_[0], scratch_[1]},
      gradient_(scratch_[2]),
      magnitude_(scratch_[3]) {}

bool Newton::minimise(std::size_t group, const Task& task, double* out) {
  workspace_.flops = 0;
  State state = state_of(group, task);
  Point& point = state.point;
  Vector target(out, dimension_);
  const double tolerance = (16 + std::sqrt(task.sample.features.rows)) * epsilon;
  const int patience = 500 + 10 * dimension_;
  double residual = excess(point, state, task, tolerance);
  double record = residual;
  for (int iteration = 0; iteration < patience && std::isfinite(residual); ++iteration) {
    workspace_.flops += flops::solver_step(dimension_);
    propose(state, task, target);
    if (residual == 0) return true;  // with one more step, which needed no new gradient

    trial_.x = target;
    find_gradient(trial_, task);
    double reached = excess(trial_, state, task, tolerance);
    const double start = slope(point, point, task, target);
    const double end = slope(trial_, point, task, target);
    // A step may pass the lowest point a little if it sets a clear record, which cannot go on for
    // ever without converging.
    const bool progress = reached == 0 || (reached < record / 2 && end < -start / 4);
    const bool too_far = !progress && start < 0 && !(end <= 0);
    if (too_far) shorten(point, task, target, start, end);
    point.x = trial_.x;
    point.gradient = trial_.gradient;
    if (too_far || reached > fast_enough * residual) {
      refresh(state, task);
      reached = excess(point, state, task, tolerance);
    }
    residual = reached;
    record = std::min(record, residual);
  }
  target = point.x;
  // A loss may round worse than its terms suggest.
  if (excess(point, state, task, 1000 * tolerance) == 0) return true;
  last_[group] = {};
  return false;
}

Newton::State Newton::state_of(std::size_t group, const Task& task) {
  const int rows = hessian_rows(task.sample.features.rows, dimension_);
  const auto row = [&](int i) { return memory_.data(group, i); };
  State state{{{row(0), dimension_}, {row(1), dimension_}},
              row(2),
              row(vector_rows),
              {workspace_, {row(vector_rows), rows, dimension_}, row(vector_rows + rows)}};
  LastTask& last = last_[group];
  const double size = norm(ConstVector(task.v, dimension_));
  // After a far larger v, the point may be where rounding hides the way back.
  const bool cold = std::isnan(last.s) || last.size > 1e4 * size;
  if (cold) {
    std::fill_n(state.point.x.data(), dimension_, task.penalty.clamp(0));
    find_gradient(state.point, task);
  }
  if (cold || last.s != task.s) refresh(state, task);
  last.s = task.s;
  last.size = size;
  return state;
}

void Newton::find_gradient(Point& point, const Task& task) {
  workspace_.flops += task.work.gradient_flops;
  task.sample.gradient(point.x.data(), point.gradient.data());
}

void Newton::refresh(State& state, const Task& task) {
  workspace_.flops += task.work.hessian_flops;
  task.sample.hessian(state.point.x.data(), state.hessian, state.magnitude);
  state.model.reset(task.s, safe_damping(dimension_));
}

// By how much a point misses the optimality conditions, beyond what rounding explains.
double Newton::excess(const Point& point, const State& state, const Task& task, double tolerance) {
  gradient_ = point.gradient + ConstVector(task.v, dimension_) + task.s * point.x;
  const double size = state.model.size_of(point.x.data());
  const Penalty penalty = task.penalty;
  const bool smooth = penalty.none();
  double sum = 0;
  for (int j = 0; j < dimension_; ++j) {
    const double magnitude = state.magnitude[j] + state.model.root(j) * size +
                             std::abs(task.scale[j]) + task.s * std::abs(point.x[j]) + penalty.l1;
    const double residual = smooth ? gradient_[j] : penalty.residual(point.x[j], gradient_[j]);
    sum += std::max(std::abs(residual) - tolerance * magnitude - negligible, 0.0);
    magnitude_[j] = magnitude;
  }
  return sum;
}

// The minimum of the quadratic model about the current point.
void Newton::propose(State& state, const Task& task, Vector& target) {
  if (task.penalty.none()) {
    state.model.choose(nullptr);
    state.model.solve(gradient_.data(), target.data());
    target = state.point.x - target;
  } else {
    target = state.point.x;
    active_set_.minimise(state.model, task.penalty, gradient_.data(), magnitude_.data(),
                         target.data());
  }
}

// The objective's slope at a point on the way from `from` to `target`. The penalty counts as the
// straight line between its two values, which lies above it.
double Newton::slope(const Point& point, const Point& from, const Task& task,
                     const Vector& target) const {
  double sum =
      dot(point.gradient + ConstVector(task.v, dimension_) + task.s * point.x, target - from.x);
  if (task.penalty.l1 == 0) return sum;
  for (int j = 0; j < dimension_; ++j) {
    sum += task.penalty.l1 * (std::abs(target[j]) - std::abs(from.x[j]));
  }
  return sum;
}

// Leaves in `trial_` a point near the lowest on the way to `target`.
void Newton::shorten(const Point& from, const Task& task, const Vector& target, double start,
                     double end) {
  line_search(start, end, [&](double length) {
    for (int j = 0; j < dimension_; ++j) {
      trial_.x[j] = task.penalty.clamp(from.x[j] + length * (target[j] - from.x[j]));
    }
    find_gradient(trial_, task);
    return slope(trial_, from, task, target);
  });
}

}  // namespace consensim::problems
