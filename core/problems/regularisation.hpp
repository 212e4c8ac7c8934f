// Everything about the costs but the data: `weight`, `l1`, `l2` and `box`.
#pragma once

#include <string>

#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/problems/rows/data.hpp>

namespace consensim::problems {

class Regularisation {
 public:
  Regularisation(const Settings& problem, NodeId nodes, Notes& notes);

  bool random() const { return !l1_law_.constant(); }
  bool mean() const { return mean_; }
  bool weighted() const { return mean_ || weight_ != 1; }
  bool smooth() const {
    return l1_law_.constant() == 0.0 && terms_.l1.empty() && terms_.at(0).none();
  }

  void apply(Stream stream, Data& data) const;

 private:
  Terms terms_;
  Distribution l1_law_;
  double weight_ = 1;
  bool mean_ = false;
};

// Refuses numbers so large that their products could overflow.
void check_sizes(const Data& data, const std::string& place);

}  // namespace consensim::problems
