// Finds out, exactly, that the states of a lattice method repeat.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/sim/nodes/states.hpp>

namespace consensim {

// Brent's method keeps two copies, and finds a cycle within about twice the iterations that it
// takes to enter and go round it.
class Recurrence {
 public:
  explicit Recurrence(NodeId nodes) : nodes_(nodes) {}

  // After how many iterations the states have come back, or 0.
  std::int64_t period(States states, std::int64_t iteration);
  // The first iteration that gave the latest states.
  std::int64_t last_change() const { return last_change_; }

 private:
  NodeId nodes_;
  std::vector<double> previous_;
  std::vector<double> landmark_;
  std::int64_t landmark_iteration_ = 0;
  std::int64_t last_change_ = 0;
};

}  // namespace consensim
