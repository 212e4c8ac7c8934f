#include <fmt/core.h>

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

}  // namespace

Instance::Instance(Data& data)
    : nodes_(data.nodes()),
      terms_(std::move(data.terms)),
      total_(terms_.total()),
      kernels_(data.rows.dimension()),
      optimum_(data.rows.dimension()) {}

void Instance::set_optimum(Optimum optimum) {
  optimum_ = std::move(optimum);
  if (!optimum_.flaw.empty()) return;  // a gradient may be left where an infimum is only approached
  // Make the gradient balance the penalty exactly, so that the gap has no first-order error.
  for (int j = 0; j < dimension(); ++j) {
    const double x = optimum_.point[0][j];
    double& gradient = optimum_.gradient[0][j];
    gradient = std::clamp(gradient, -total_.slope_above(x), -total_.slope_below(x));
  }
}

// A sum of terms that are none of them negative, rather than a difference of two objectives.
double Instance::objective_gap(ConstVector x) const {
  thread_local Rows scratch;
  if (scratch.dimension() != dimension()) scratch = Rows(2, dimension());
  const Vector offset = scratch[0];
  double gap = 0;
  for (int j = 0; j < dimension(); ++j) {
    const double inside = total_.clamp(x[j]) + 0 * x[j];
    const double side = sign(optimum()[j]);
    offset[j] = inside - optimum()[j];
    gap += total_.l1 * (std::abs(inside) - side * inside) +
           (optimum_.gradient[0][j] + total_.l1 * side) * offset[j];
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
