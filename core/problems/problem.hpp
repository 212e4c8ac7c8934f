// One instance of a problem: every node's cost, and the measures of their sum.
#pragma once

#include <memory>
#include <span>

#include <consensim/core/error.hpp>
#include <consensim/core/numbers/random.hpp>
#include <consensim/core/numbers/vector.hpp>
#include <consensim/core/problems/costs.hpp>

namespace consensim {

struct Sampling;

// Bounds on the curvature of a smooth cost.
struct Curvature {
  double least = 0;  // its modulus of strong convexity; exactly 0 when it has none
  double most = 0;   // the Lipschitz constant of its gradient
};

// Immutable, and safe to share between threads.
class Problem {
 public:
  virtual ~Problem() = default;

  virtual NodeId nodes() const = 0;
  virtual int dimension() const = 0;
  // Whether the non-smooth part h is 0 at every node.
  virtual bool smooth() const = 0;
  // Whether it has `solve` and an optimum. Without them, both throw a SolverError.
  virtual bool solvable() const = 0;
  // Of a node's smooth part g. May cost an eigenvalue computation.
  virtual Curvature curvature(NodeId node) const = 0;
  // A node's number of rows times the weight of its loss.
  virtual double mass(NodeId node) const = 0;
  // The point at which all nodes start, or nothing for 0. Every vector of a run, and every x below,
  // is measured from it, so that methods may always start at 0.
  virtual std::span<const double> origin() const = 0;

  // Fresh solvers for one run. The problem must outlive them.
  virtual std::unique_ptr<Costs> costs() const = 0;
  // The same, with estimates in place of gradients. Their batches are drawn from `stream`.
  virtual std::unique_ptr<Costs> sampled_costs(const Sampling& sampling, Stream stream) const = 0;

  // The sum of the costs at x, moved into the box.
  virtual double objective(ConstVector x) const = 0;
  // The sum of their smooth parts at x.
  virtual double smooth_objective(ConstVector x) const = 0;
  // How many classes the targets fall into; 0 if they are numbers.
  virtual int classes() const = 0;
  virtual bool has_test_error() const = 0;
  // The share of the test rows that x gets wrong, or their mean squared error.
  virtual double test_error(ConstVector x) const = 0;

  // The first call of any of the next three finds the optimum, which may be slow or throw.

  // The minimiser of the sum. Where `optimum_flaw` says that there is not exactly one, a point
  // whose objective is the infimum to within rounding.
  virtual ConstVector optimum() const = 0;
  // Empty, or why distance to the optimum means nothing: "the features are collinear, so ...".
  virtual const std::string& optimum_flaw() const = 0;
  // How far the objective at x is above its infimum.
  virtual double objective_gap(ConstVector x) const = 0;

  // A cheap stand-in with the same nodes, optimum and curvature bounds, in which each node's loss
  // is its quadratic expansion at the optimum. Its gradients are never sampled, and count as the
  // real ones; its solves count fewer flops. It is made on the first call, and lasts as long as
  // this problem. Null where there is no such model, or it would be no cheaper.
  virtual const Problem* quadratic_model() const { return nullptr; }
};

}  // namespace consensim
