// Minibatch, SAGA and SVRG, written once for every cost that is a sum over rows.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include <consensim/core/problems/instance.hpp>
#include <consensim/core/problems/sampling/sampling.hpp>

namespace consensim::problems {

// What the estimators need of a cost, for one run. Rows are numbered within their node.
class RowGradients {
 public:
  virtual ~RowGradients() = default;

  // How many numbers it takes to remember one row's gradient.
  virtual int memory_size() const = 0;
  // out += factor times the gradient at x of these rows' weighted loss. With `memory`, which is
  // that of all the node's rows, each row gives the change from the gradient it remembers, and
  // remembers the new one. Returns its flops.
  virtual std::int64_t add(NodeId node, std::span<const int> rows, const double* x, double factor,
                           double* memory, double* out) = 0;
  // As for Costs.
  virtual std::unique_ptr<RowGradients> twin() const { return nullptr; }
};

// Those of a linear model. The data and the loss must outlive them.
std::unique_ptr<RowGradients> linear_row_gradients(const Data& data, const RowLoss& loss);

// The problem's costs, with estimates for gradients. `groups` must outlive them.
std::unique_ptr<Costs> with_estimates(const Instance& problem, const Groups& groups,
                                      std::unique_ptr<RowGradients> rows, const Sampling& sampling,
                                      Stream stream);

// What they keep, where `memory_size` is that of the RowGradients.
double estimator_bytes(const Sampling& sampling, double nodes, double rows, int dimension,
                       int memory_size);

}  // namespace consensim::problems
