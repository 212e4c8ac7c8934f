// What every part of the engine knows of the run that it serves.
#pragma once

#include <string_view>

#include <consensim/sim/simulate.hpp>

namespace consensim {

struct Setup {
  const Experiment& experiment;
  const RunOptions& options;
  std::int64_t real_bits = bits_per_real;
  const Method& method = experiment.method;
  const Topology& topology = experiment.topology;
  const Problem& problem = experiment.problem;

  // A stream that changes with the repetition.
  Stream noise(std::string_view name) const {
    return options.trial.child(name).child(options.repetition);
  }
  Mixing mixing() const { return mixing_of(method, experiment.settings); }
  // The payload of a message or a token in full.
  std::int64_t full_bits() const {
    return real_bits * method.layout.message.numbers(problem.dimension());
  }
  // How many numbers a row of this shape takes.
  int size_of(detail::RowShape shape) const { return shape.size(problem.dimension()); }
};

}  // namespace consensim
