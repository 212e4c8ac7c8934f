// What a method's theory says about one run.
#pragma once

#include <optional>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

struct Guarantees {
  Notes warnings;  // conditions of a convergence theorem that do not hold
  // The most that the error can be once the method has settled, in the run's metric. It holds only
  // on a network that keeps the iterates.
  std::optional<double> error_bound;
};

Guarantees guarantees_of(const Experiment& experiment, Metric metric);

}  // namespace consensim
