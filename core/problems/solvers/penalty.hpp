// The terms that may be added to any loss.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

// l1 |x| on one coordinate, inside a box.
struct Penalty {
  double l1 = 0;
  double low = -infinity;
  double high = infinity;

  bool none() const { return l1 == 0 && low == -infinity && high == infinity; }
  double clamp(double x) const { return std::min(std::max(x, low), high); }

  // Its slopes just below and just above x.
  double slope_below(double x) const { return x <= low ? -infinity : x > 0 ? l1 : -l1; }
  double slope_above(double x) const { return x >= high ? infinity : x < 0 ? -l1 : l1; }

  // The smallest subgradient at x of the penalty plus a function with this gradient: 0 at a
  // minimum.
  double residual(double x, double gradient) const {
    return std::max(gradient + slope_below(x), 0.0) + std::min(gradient + slope_above(x), 0.0);
  }
};

struct Terms {
  double l2 = 0;
  std::vector<double> l1;  // by node; empty for none
  double low = -infinity;
  double high = infinity;

  Penalty at(NodeId node) const { return {l1.empty() ? 0 : l1[node], low, high}; }
  // Of the sum over nodes.
  Penalty total() const {
    long double sum = 0;
    for (const double weight : l1) sum += weight;
    return {static_cast<double>(sum), low, high};
  }
};

}  // namespace consensim::problems
