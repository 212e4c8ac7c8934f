// What every part of the engine knows of the run that it serves.
#pragma once

#include <algorithm>
#include <string_view>

#include <consensim/core/problems/problem.hpp>
#include <consensim/sim/method/engine_keys.hpp>
#include <consensim/sim/model/network.hpp>
#include <consensim/sim/model/run.hpp>

namespace consensim {

// A method with its parameters, on an instance. All four must outlive the run.
struct Experiment {
  const Method& method;
  const Settings& settings;  // resolved, with nothing left to tune
  const Topology& topology;
  const Problem& problem;
};

// The rule's limit on iterations, or else the default for this method and graph. At least 1.
inline std::int64_t iteration_limit(const Experiment& experiment, const StopRule& stop) {
  constexpr std::int64_t updates = 100'000;
  const bool walks = experiment.method.shape == Shape::token;
  const std::int64_t usual = walks ? updates * experiment.topology.nodes() : updates;
  return std::max<std::int64_t>(stop.iterations.value_or(usual), 1);
}

struct Setup {
  const Experiment& experiment;
  const RunOptions& options;
  std::int64_t real_bits = bits_per_real;
  std::optional<std::int64_t> model_size;
  const Method& method = experiment.method;
  const Topology& topology = experiment.topology;
  const Problem& problem = experiment.problem;

  // A stream that changes with the repetition.
  Stream noise(std::string_view name) const {
    return options.trial.child(name).child(options.repetition);
  }
  Mixing mixing() const { return mixing_of(method, experiment.settings); }
  // Whether the run stops on or records this metric, or one with this property of a MetricInfo.
  bool measures(Metric metric) const {
    return std::ranges::count(metrics_of(options.stop, options.record), metric) > 0;
  }
  bool measures(auto property) const {
    return std::ranges::any_of(metrics_of(options.stop, options.record), property, info_of);
  }
  // How many numbers a vector has on the wire.
  std::int64_t vector_size() const { return model_size.value_or(problem.dimension()); }
  // The payload of a message or a token in full.
  std::int64_t full_bits() const {
    return real_bits * method.layout.message.numbers(vector_size());
  }
  // How many numbers a row of this shape takes.
  int size_of(detail::RowShape shape) const { return shape.size(problem.dimension()); }
};

}  // namespace consensim
