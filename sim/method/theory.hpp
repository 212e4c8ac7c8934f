// What is proven about a method, where that can be checked on an instance. It is worked out apart
// from the run and only reported, so it may see what no node could.
//
//   static Theory theory(const Settings&, const InstanceFacts&);  // optional, in a method
#pragma once

#include <optional>
#include <span>

#include <consensim/core/error.hpp>
#include <consensim/core/ids.hpp>

namespace consensim {

class InstanceFacts {
 public:
  virtual ~InstanceFacts() = default;

  virtual NodeId nodes() const = 0;
  virtual LinkId links() const = 0;  // twice the edges
  virtual NodeId degree(NodeId node) const = 0;
  virtual NodeId most_hops_from(NodeId node) const = 0;
  virtual int dimension() const = 0;
  // Whether all nodes have the same number of rows times the problem's `weight`.
  virtual bool equal_masses() const = 0;
  // The least and the most curvature of the smooth part of a node's cost.
  virtual double convexity(NodeId node) const = 0;
  virtual double smoothness(NodeId node) const = 0;
  // The largest eigenvalue of diag(diagonal) + weight * Laplacian.
  virtual double largest_eigenvalue(double weight, std::span<const double> diagonal) const = 0;
};

struct Theory {
  Notes warnings;  // conditions of a convergence theorem that do not hold
  // How far any node can be from the optimum once the method has settled on a reliable network.
  std::optional<double> distance;
};

}  // namespace consensim
