// What all kinds of problem share, and the functions that build each kind from its data.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <consensim/core/lazy.hpp>
#include <consensim/core/problems/custom_cost.hpp>
#include <consensim/core/problems/problem.hpp>
#include <consensim/core/problems/rows/sample.hpp>
#include <consensim/core/problems/solvers/flops.hpp>
#include <consensim/core/problems/solvers/penalty.hpp>

namespace consensim::problems {

struct Optimum {
  explicit Optimum(int dimension) : point(1, dimension), gradient(1, dimension) {}

  Rows point;
  Rows gradient;  // there, of everything but the Penalty
  Rows hessian;   // of the loss there, if it was formed on the way
  std::string flaw;
};

// A loss, with the terms that may be added to any.
class Instance : public Problem {
 public:
  NodeId nodes() const final { return nodes_; }
  int dimension() const final { return dimension_; }
  bool smooth() const override { return total_.none(); }
  bool solvable() const override { return true; }
  double mass(NodeId node) const final { return weight_ ? *weight_ * groups_.size(node) : 1; }
  std::span<const double> origin() const final {
    return {origin_.data(), origin_.count() * dimension_};
  }
  // A cost of one row has no smaller batch.
  std::unique_ptr<Costs> sampled_costs(const Sampling& /*sampling*/,
                                       Stream /*stream*/) const override {
    return costs();
  }

  double objective(ConstVector x) const final;
  double smooth_objective(ConstVector x) const final;
  int classes() const final { return classes_; }
  bool has_test_error() const override { return has_test_rows_; }
  double test_error(ConstVector /*x*/) const override { return not_a_number; }

  ConstVector optimum() const final { return best().point[0]; }
  const std::string& optimum_flaw() const final {
    return evident_flaw_.empty() ? best().flaw : evident_flaw_;
  }
  double objective_gap(ConstVector x) const final;

  const Terms& terms() const { return terms_; }
  const Penalty& total_penalty() const { return total_; }
  const Kernels& kernels() const { return kernels_; }
  // x as the loss sees it, which is x plus the origin. It lasts until this thread's next call.
  ConstVector true_point(ConstVector x) const;
  // out = start + the gradient of a node's l2 term. `start` may be null for zeros.
  void l2_gradient(const double* x, const double* start, double* out) const {
    kernels_.add_scaled(terms_.l2, x, start, out);
    if (origin_.count() > 0) kernels_.add_scaled(terms_.l2, origin_.data(), out, out);
  }

  // For an instance that has its optimum in common with others. Only before it is shared.
  void take_optimum_from(std::function<Optimum()> source) { common_optimum_ = std::move(source); }

  virtual Optimum find_optimum() const = 0;
  // Summed over the nodes, at a true point.
  virtual double loss(ConstVector x) const = 0;
  // How far the summed loss at the optimum plus `offset` lies above its tangent at the optimum.
  // `scratch` is a vector to work in.
  virtual double loss_gap(ConstVector offset, Vector scratch) const = 0;

 protected:
  Instance(const Data& data, int dimension);

  double total_l2() const { return terms_.l2 * nodes_; }
  const Optimum& best() const;
  void set_origin(Rows origin) { origin_ = std::move(origin); }
  void set_evident_flaw(std::string flaw) { evident_flaw_ = std::move(flaw); }

 private:
  NodeId nodes_;
  int dimension_;
  Groups groups_;
  std::optional<double> weight_;  // none where it is one over a node's rows
  int classes_;
  bool has_test_rows_;
  Terms terms_;
  Penalty total_;
  Kernels kernels_;
  Rows origin_;  // one vector or none
  std::string evident_flaw_;
  std::function<Optimum()> common_optimum_;
  Lazy<Optimum> optimum_;
};

// Costs whose non-smooth part is the Penalty.
class PenalisedCosts : public Costs {
 public:
  explicit PenalisedCosts(const Instance& problem);

  Work prox(NodeId node, const double* v, double step, double* out) override;

 protected:
  // out = (v + linear) moved towards 0 by l1, divided by `divisor`, and moved into the box.
  // `linear` may be null.
  void shrink(const Penalty& penalty, const double* v, const double* linear, double divisor,
              double* out) const {
    shrink_(penalty, v, linear, divisor, dimension, out);
  }
  // Adds the l2 term's gradient.
  void add_l2(const double* x, double* out) const {
    if (terms.l2 != 0) kernels.add_scaled(terms.l2, x, out, out);
  }
  // Whether v comes from a run that has blown up, in which case `out` is set to say so.
  bool diverged(const double* v, double* out) const;
  void mark_diverged(double* out) const;

  const Terms& terms;
  const Kernels kernels;
  const int dimension;
  const std::int64_t l2_flops;       // of add_l2
  const std::int64_t penalty_flops;  // what the penalty adds to `shrink`

 private:
  void (*shrink_)(const Penalty&, const double*, const double*, double, int, double*);
};

inline Work one_solve(std::int64_t flops) { return {.solves = 1, .flops = flops}; }

// Throws the SolverError for a subproblem with s = 0 and a cost that is not strongly convex.
[[noreturn]] void fail_without_curvature(NodeId node);

std::shared_ptr<Instance> make_average(Data data);
std::shared_ptr<Instance> make_quadratic(Data data);
std::shared_ptr<Instance> make_median(Data data);
std::shared_ptr<Instance> make_custom(Data data, Cost cost, Stream start);
// It may let go of the rows, and draw them again if they are needed after all.
std::shared_ptr<Instance> make_least_squares(const std::function<Data()>& draw);
// Whether it keeps a Hessian for each node in place of the rows. Dense rows have 0 `non_zeros`.
bool keeps_hessians(double nodes, double rows, int dimension, double non_zeros);

}  // namespace consensim::problems
