// A graph and a problem built from JSON, to run methods on without the study layer.
#pragma once

#include <cmath>
#include <memory>
#include <string_view>

#include <consensim/core/problems/plan.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/sim/checks/objections.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/sim/method/engine_keys.hpp>
#include <consensim/sim/simulate.hpp>
#include <consensim/topologies/plan.hpp>

namespace consensim::testing {

inline Network make_network(const Value& json) {
  static const Type type = network_type();
  Notes notes;
  return read_network(Settings(resolve(json, type, "network"), "network"), notes);
}

inline Value resolve_method(const Method& method, Value json) {
  json.erase("label");
  json.set("type", method.declaration.name);
  return resolve(json, types::variant({with_gradient_key(method.declaration)}));
}

struct Trial {
  Trial(const Value& topology_json, const Value& problem_json, std::uint64_t seed = 1) {
    static const Type topologies = topology_type();
    static const Type problems = problem_type();
    Notes notes;
    options.trial = trial_stream(seed, 0);
    topology =
        plan_topology(Settings(resolve(topology_json, topologies)), notes).make(options.trial);
    problem = plan_problem(Settings(resolve(problem_json, problems)), topology->nodes(), notes)
                  .make(options.trial);
  }

  // Runs exactly this many iterations, and traces each.
  Trial& lasting(std::int64_t iterations) {
    options.stop.error = 0;
    options.stop.iterations = iterations;
    options.record.points = static_cast<int>(iterations) + 1;
    return *this;
  }

  RunResult run(const Method& method, const Value& parameters, const Value& network) const {
    const Value resolved = resolve_method(method, parameters);
    const Settings settings(resolved);
    Network made = make_network(network);
    if (const auto worst = topology->worst_loss()) add_link_losses(made, *worst);
    return simulate({method, settings, *topology, *problem}, made, options);
  }

  std::shared_ptr<const Topology> topology;
  std::shared_ptr<const Problem> problem;
  RunOptions options;
};

inline Value operator""_json(const char* text, std::size_t size) {
  return parse_json({text, size});
}

}  // namespace consensim::testing
