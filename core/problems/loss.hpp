// A cost of your own: a loss summed over a node's rows of features and targets. It gets `weight`,
// `l1`, `l2`, `box`, every source of data, the subproblem solver and the optimum.
//
//   CustomLoss poisson{{"poisson", "Poisson regression with a log link."}, [](const Settings&) {
//     return Loss{[](double prediction, double count) {
//       const double rate = std::exp(prediction);
//       return LossAt{rate - count * prediction, rate - count, rate};
//     }};
//   }};
#pragma once

#include <functional>
#include <optional>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// The loss of one row, with its first and second derivatives in the prediction.
struct LossAt {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

struct Loss {
  // `prediction` is the row's features times x. The loss must be convex in it, with a continuous
  // slope. Called from many threads.
  std::function<LossAt(double prediction, double target)> at;
  // A bound on the curvature. Without one, the largest at 0 and at the optimum stands in for it.
  std::optional<double> most_curvature;
  // Turns a noisy prediction into a target for planted data. By default they are the same.
  std::function<double(double prediction)> plant;
};

// Usable as a scenario's `problem.type`.
struct CustomLoss {
  Declaration declaration;  // its own parameters only
  std::function<Loss(const Settings& problem)> make;
  bool labels = false;  // whether the targets are two classes, passed as -1 and +1
};

}  // namespace consensim
