// What a method may ask of its node's cost f = g + h, with g smooth and h not.
#pragma once

#include <memory>

#include <consensim/core/ids.hpp>
#include <consensim/core/work.hpp>

namespace consensim {

// The costs of all nodes for one run, with the factorisations and warm starts that the run builds
// up. A node's answers depend on its own earlier calls only, so the order of nodes changes no bit.
//
// Vectors are padded with zeros to whole blocks, and `out` is never an input. Input that is not
// finite gives output that is not finite, so that the run ends as diverged rather than failed.
// Each call returns its own work, by the formulas of docs/work.md.
class Costs {
 public:
  virtual ~Costs() = default;

  // out = the gradient of g at x.
  virtual Work gradient(NodeId node, const double* x, double* out) = 0;
  // out = argmin h(x) + |x - v|^2 / (2 step).
  virtual Work prox(NodeId node, const double* v, double step, double* out) = 0;
  // out = argmin f(x) + v'x + s/2 |x|^2, to near machine precision, or throws a SolverError.
  virtual Work solve(NodeId node, const double* v, double s, double* out) = 0;
  // A hint that this node is about to be asked.
  virtual void prefetch(NodeId /*node*/) const {}

  // The same costs for another thread, which may ask about other nodes meanwhile. What a node has
  // built up is common to both. Null where that might not be safe, as with a user's code.
  virtual std::unique_ptr<Costs> twin() const { return nullptr; }
};

}  // namespace consensim
