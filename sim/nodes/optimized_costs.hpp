// Costs whose gradients pass through an optimiser. Each node has a memory of its own, and a call
// touches no other.
#pragma once

#include <memory>
#include <utility>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/core/problems/costs.hpp>
#include <consensim/sim/method/layout.hpp>
#include <consensim/sim/method/optimizer.hpp>

namespace consensim {

class OptimizedCosts final : public Costs {
 public:
  OptimizedCosts(std::unique_ptr<Costs> plain, const Optimizer& optimizer, NodeId nodes,
                 int dimension)
      : plain_(std::move(plain)),
        optimizer_(optimizer),
        dimension_(dimension),
        memory_(std::make_shared<Rows>(nodes,
                                       detail::RowShape{optimizer.vectors(), 2}.size(dimension))) {}
  OptimizedCosts(std::unique_ptr<Costs> plain, const OptimizedCosts& other)
      : plain_(std::move(plain)),
        optimizer_(other.optimizer_),
        dimension_(other.dimension_),
        memory_(other.memory_) {}

  Work gradient(NodeId node, const double* x, double* out) override {
    Work work = plain_->gradient(node, x, out);
    double* first = memory_->data(node);
    double* weights = first + std::ptrdiff_t{optimizer_.vectors()} * padded(dimension_);
    const Vector last(weights - padded(dimension_), dimension_);
    work.flops +=
        optimizer_.turn({out, dimension_},
                        {{first, dimension_}, last, ScalarRef(weights[0]), ScalarRef(weights[1])});
    return work;
  }
  Work prox(NodeId node, const double* v, double step, double* out) override {
    return plain_->prox(node, v, step, out);
  }
  Work solve(NodeId node, const double* v, double s, double* out) override {
    return plain_->solve(node, v, s, out);
  }
  void prefetch(NodeId node) const override { plain_->prefetch(node); }
  std::unique_ptr<Costs> twin() const override {
    std::unique_ptr<Costs> plain = plain_->twin();
    return plain ? std::make_unique<OptimizedCosts>(std::move(plain), *this) : nullptr;
  }

  void forget(NodeId node) { (*memory_)[node].set_zero(); }

 private:
  std::unique_ptr<Costs> plain_;
  Optimizer optimizer_;
  int dimension_;
  std::shared_ptr<Rows> memory_;
};

}  // namespace consensim
