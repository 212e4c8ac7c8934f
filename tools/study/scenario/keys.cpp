// The keys of a scenario.
#include <consensim/core/limits.hpp>
#include <consensim/core/problems/plan.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/sim/method/engine_keys.hpp>
#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/topologies/plan.hpp>

namespace consensim {
namespace {

Type algorithm_type(const Catalogue& catalogue) {
  const Parameter label =
      parameter("label", types::text(), "Its name in results and sweep paths; by default the type.")
          .optional();
  std::vector<Declaration> methods;
  for (const Method& method : catalogue.methods) {
    auto& parameters = methods.emplace_back(with_gradient_key(method.declaration)).parameters;
    parameters.insert(parameters.begin(), label);
  }
  return types::variant(std::move(methods));
}

}  // namespace

Type scenario_type(const Catalogue& catalogue) {
  // Moved in one by one, since a braced list would copy these large trees.
  Type scenario = types::object({});
  const auto add = [&](Parameter key) { scenario.fields.push_back(std::move(key)); };
  add(parameter("$schema", types::text(), "Where an editor finds the JSON Schema.").optional());
  add(parameter("version", types::integer(1, scenario_version), "The version of this format.")
          .or_else(scenario_version));
  add(parameter("name", types::text(), "A title; by default the file's name.").optional());
  add(parameter("seed", types::integer(0), "Decides every random graph, data set and delay.")
          .or_else(1));
  add(parameter("trials", types::integer(1, limits::runs),
                "How often each run is repeated with new draws.")
          .or_else(1));
  add(parameter("topology", topology_type(), "The graph."));
  add(parameter("problem", problem_type(catalogue.losses, catalogue.costs),
                "The nodes' costs, whose sum is minimised."));
  add(parameter("network", network_type(catalogue.laws), "What sending and computing take.")
          .or_else(parse_json(R"({"delay": {"type": "exponential", "mean": "1ms"}})")));
  add(parameter("algorithms", types::list(algorithm_type(catalogue)),
                "The methods to compare. Ratios are against the first."));
  add(parameter("stop", stop_type(), "When a run ends.").or_else(Value::Object{}));
  add(parameter("record", record_type(), "What is kept of each run.").or_else(Value::Object{}));
  add(parameter("tune", tune_type(), "How open parameters are chosen.").or_else(Value::Object{}));
  add(parameter("sweep", types::anything(),
                "Maps dotted paths to a list of values, or to {\"from\", \"to\", \"count\", "
                "\"scale\"}. Every combination is run.")
          .optional());
  return scenario;
}

}  // namespace consensim
