// What all kinds of problem share, and the functions that build each kind from its data.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <consensim/core/problems/problem.hpp>
#include <consensim/core/problems/sample.hpp>
#include <consensim/core/problems/solvers/flops.hpp>
#include <consensim/core/problems/solvers/penalty.hpp>

namespace consensim::problems {

// The data of one trial.
struct Data {
  NodeRows rows;                // a node's features, its point, or its linear term
  std::vector<double> numbers;  // for each row: its target, or the node's curvature
  Terms terms;
  double weight = 1;
  bool mean = false;  // whether each node's weight is one over its rows instead

  NodeId nodes() const { return static_cast<NodeId>(rows.groups().count()); }
  double weight_of(NodeId node) const { return mean ? 1.0 / rows.groups().size(node) : weight; }
};

struct Optimum {
  explicit Optimum(int dimension) : point(1, dimension), gradient(1, dimension) {}

  Rows point;
  Rows gradient;  // there, of everything but the Penalty
  std::string flaw;
};

class Instance : public Problem {
 public:
  NodeId nodes() const final { return nodes_; }
  int dimension() const final { return optimum_.point.dimension(); }
  bool smooth() const override { return total_.none(); }
  ConstVector optimum() const final { return optimum_.point[0]; }
  const std::string& optimum_flaw() const final { return optimum_.flaw; }
  double objective_gap(ConstVector x) const final;

  const Terms& terms() const { return terms_; }
  const Penalty& total_penalty() const { return total_; }
  const Kernels& kernels() const { return kernels_; }

 protected:
  // Takes the terms out of `data`.
  explicit Instance(Data& data);

  double total_l2() const { return terms_.l2 * nodes_; }
  void set_optimum(Optimum optimum);

  // How far the summed loss at the optimum plus `offset` lies above its tangent at the optimum.
  // `scratch` is a vector to work in.
  virtual double loss_gap(ConstVector offset, Vector scratch) const = 0;

 private:
  NodeId nodes_;
  Terms terms_;
  Penalty total_;
  Kernels kernels_;
  Optimum optimum_;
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

std::shared_ptr<const Problem> make_average(Data data);
std::shared_ptr<const Problem> make_quadratic(Data data);
std::shared_ptr<const Problem> make_median(Data data);
std::shared_ptr<const Problem> make_least_squares(Data data);
std::shared_ptr<const Problem> make_smooth_loss(Data data, std::shared_ptr<const RowLoss> loss);

}  // namespace consensim::problems
