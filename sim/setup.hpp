// What every part of the engine knows of the run that it serves.
#pragma once

#include <string_view>

#include <consensim/sim/simulate.hpp>

namespace consensim {

struct Setup {
  const Experiment& experiment;
  const RunOptions& options;
  const Method& method = experiment.method;
  const Topology& topology = experiment.topology;
  const Problem& problem = experiment.problem;

  // A stream that changes with the repetition.
  Stream noise(std::string_view name) const {
    return options.trial.child(name).child(options.repetition);
  }
  // How many numbers a row of this shape takes.
  int size_of(detail::RowShape shape) const { return shape.size(problem.dimension()); }
};

}  // namespace consensim
