// How long nodes take to compute on one network in one trial: the `compute` of an update, and the
// price of the work that a call has done.
#pragma once

#include <optional>
#include <vector>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

class Processors {
 public:
  Processors(const Setup& setup, const Network& network);

  // The compute time, when it is the same for every node and update.
  std::optional<Time> fixed_compute() const { return fixed_compute_; }
  Time compute(NodeId node, std::uint64_t draw) const {
    return fixed_compute_ ? *fixed_compute_ : varying_compute(node, draw);
  }

  bool priced() const { return priced_; }
  Time price(NodeId node, const Work& work) const { return priced_ ? add_prices(node, work) : 0; }

 private:
  Time varying_compute(NodeId node, std::uint64_t draw) const;
  Time add_prices(NodeId node, const Work& work) const;
  Time rounded_for(NodeId node, double usual) const;

  const Network& network_;
  bool priced_;
  Stream computes_;
  std::vector<bool> stragglers_;  // by node, unless there are none
  std::vector<double> speeds_;    // by node, unless flops are free
  std::optional<Time> fixed_compute_;
};

}  // namespace consensim
