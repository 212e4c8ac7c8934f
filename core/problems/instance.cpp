#include <fmt/format.h>

#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/instance.hpp>

namespace consensim::problems {
namespace {

[[gnu::always_inline]] inline Block clamped(const Block& x, double low, double high) {
#if defined(__x86_64__)
  const Block raised{x.lanes < low ? low : x.lanes};
  return {raised.lanes > high ? high : raised.lanes};
#else
  const auto clamp = [=](Lanes::Half half) {
    const Lanes::Half raised = half < low ? low : half;
    return raised > high ? high : raised;
  };
  return {{clamp(x.lanes.low), clamp(x.lanes.high)}};
#endif
}

[[gnu::always_inline]] inline void shrink_blocks(const Penalty& penalty, const double* v,
                                                 const double* linear, double divisor,
                                                 int dimension, double* out) {
  const auto [l1, low, high] = penalty;
  for (int j = 0; j < dimension; j += block_size) {
    Block sum = Block::load(v + j);
    if (linear != nullptr) sum.lanes += Block::load(linear + j).lanes;
    Block shrunk{sum.lanes - clamped(sum, -l1, l1).lanes};
    if (divisor != 1) shrunk.lanes = shrunk.lanes / divisor;
    // 0 * sum keeps the box from hiding input that is not finite.
    Block{clamped(shrunk, low, high).lanes + sum.lanes * 0.0}.store(out + j);
  }
  if (low > 0 || high < 0) std::fill(out + dimension, out + padded(dimension), 0.0);
}

double sign(double x) { return x > 0 ? 1 : x < 0 ? -1 : 0; }

// For the measures, which many threads take at once and which must not allocate.
Rows& two_vectors(int dimension) {
  thread_local Rows scratch;
  if (scratch.dimension() != dimension) scratch = Rows(2, dimension);
  return scratch;
}

}  // namespace

Instance::Instance(const Data& data, int dimension)
    : nodes_(data.nodes()),
      dimension_(dimension),
      groups_(data.rows.groups()),
      weight_(data.mean ? std::nullopt : std::optional(data.weight)),
      classes_(data.shape == DataShape::labels ? 2 : data.classes),
      has_test_rows_(data.test != nullptr),
      terms_(data.terms),
      total_(terms_.total()),
      kernels_(dimension) {}

const Optimum& Instance::best() const {
  return optimum_.get([&] {
    Optimum found = common_optimum_ ? common_optimum_() : find_optimum();
    // Make the gradient balance the penalty exactly, so that the gap has no first-order error. With
    // a flaw, some may be left where an infimum is only approached.
    for (int j = 0; j < dimension_ && found.flaw.empty(); ++j) {
      const double x = found.point[0][j];
      double& gradient = found.gradient[0][j];
      gradient = std::clamp(gradient, -total_.slope_above(x), -total_.slope_below(x));
    }
    return found;
  });
}

ConstVector Instance::true_point(ConstVector x) const {
  if (origin_.count() == 0) return x;
  thread_local Rows moved;
  if (moved.dimension() != dimension_) moved = Rows(1, dimension_);
  return moved[0] = x + origin_[0];
}

double Instance::objective(ConstVector x) const {
  const ConstVector point = true_point(x);
  const Vector inside = two_vectors(dimension_)[0];
  double sizes = 0;
  for (int j = 0; j < dimension_; ++j)
    sizes += std::abs(inside[j] = total_.clamp(point[j]) + 0 * point[j]);
  return loss(inside) + total_l2() / 2 * squared_norm(inside) + total_.l1 * sizes;
}

double Instance::smooth_objective(ConstVector x) const {
  const ConstVector point = true_point(x);
  return loss(point) + total_l2() / 2 * squared_norm(point);
}

// A sum of terms that are none of them negative, rather than a difference of two objectives.
double Instance::objective_gap(ConstVector x) const {
  const Optimum& found = best();
  const ConstVector point = found.point[0];
  Rows& scratch = two_vectors(dimension_);
  const Vector offset = scratch[0];
  double gap = 0;
  for (int j = 0; j < dimension(); ++j) {
    const double inside = total_.clamp(x[j]) + 0 * x[j];
    const double side = sign(point[j]);
    offset[j] = inside - point[j];
    gap += total_.l1 * (std::abs(inside) - side * inside) +
           (found.gradient[0][j] + total_.l1 * side) * offset[j];
  }
  return std::max(gap + total_l2() / 2 * squared_norm(offset) + loss_gap(offset, scratch[1]), 0.0);
}

PenalisedCosts::PenalisedCosts(const Instance& problem)
    : terms(problem.terms()),
      kernels(problem.kernels()),
      dimension(problem.dimension()),
      l2_flops(terms.l2 != 0 ? flops::add_scaled(dimension) : 0),
      penalty_flops(problem.total_penalty().none() ? 0 : flops::penalty(dimension)),
      shrink_(widest<&shrink_blocks, InstructionSet::avx2>()) {}

Work PenalisedCosts::prox(NodeId node, const double* v, double step, double* out) {
  Penalty penalty = terms.at(node);
  penalty.l1 *= step;
  shrink(penalty, v, nullptr, 1, out);
  return {.flops = penalty_flops};
}

bool PenalisedCosts::diverged(const double* v, double* out) const {
  if (squared_norm(ConstVector(v, dimension)) < 1e240) return false;
  mark_diverged(out);
  return true;
}

void PenalisedCosts::mark_diverged(double* out) const {
  Vector(out, dimension).set_zero();
  std::fill_n(out, dimension, not_a_number);
}

void fail_without_curvature(NodeId node) {
  throw SolverError(
      fmt::format("the cost of node {} has no single minimiser; a positive l2 gives it one", node));
}

}  // namespace consensim::problems
