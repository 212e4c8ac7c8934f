// What the papers prove about a run, where it can be checked on an instance.
#pragma once

#include <optional>

#include <consensim/core/error.hpp>
#include <consensim/sim/simulate.hpp>

namespace consensim {

struct Theory {
  Notes warnings;  // conditions of a convergence theorem that do not hold
  // The most that the error can be once the method has settled, in the run's metric. It holds only
  // on a network that keeps the iterates.
  std::optional<double> error_bound;
};

Theory theory_of(const Experiment& experiment, Metric metric);

}  // namespace consensim
