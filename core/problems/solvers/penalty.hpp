// The terms that may be added to any loss.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

// Where a coordinate can move without meeting a corner of its Penalty.
struct Piece {
  double low = 0;
  double high = 0;

  bool excludes(double x) const { return x < low || x > high; }
  double clamp(double x) const { return std::clamp(x, low, high); }
  // The end that a move leads to, and the share of the move that takes x there.
  double end(double move) const { return move > 0 ? high : low; }
  double reach(double x, double move) const {
    return move == 0 ? infinity : (end(move) - x) / move;
  }
};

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

  // The piece on the positive side of 0, or on the other. Without l1 it is the whole box.
  Piece piece(bool positive) const {
    if (l1 == 0) return {low, high};
    return positive ? Piece{std::max(low, 0.0), high} : Piece{low, std::min(high, 0.0)};
  }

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
