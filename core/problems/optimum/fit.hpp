// The centralised optimum of a loss over rows of data.
#pragma once

#include <vector>

#include <consensim/core/problems/instance.hpp>

namespace consensim::problems {

// The samples of a problem's data, which must outlive them.
class Samples {
 public:
  Samples(const Data& data, const RowLoss& loss, const Kernels& kernels);

  Sample of(NodeId node) const {
    return {&loss_, &kernels_, data_.rows[node], &data_.numbers[data_.rows.groups().first(node)],
            data_.weight_of(node)};
  }
  Sample all() const;
  WorkByNode work() const;

 private:
  const Data& data_;
  const RowLoss& loss_;
  const Kernels& kernels_;
  std::vector<double> row_weights_;  // empty when they are all the same
};

struct Fit {
  Optimum optimum;
  Rows hessian;  // of the loss at the optimum
};

// Minimises the sample's loss + l2/2 |x|^2 + the penalty, or throws a SolverError.
Fit fit(const Sample& sample, double l2, const Penalty& penalty);

}  // namespace consensim::problems
