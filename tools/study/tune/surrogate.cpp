#include <consensim/sim/method/engine_keys.hpp>
#include <consensim/study/tune/surrogate.hpp>

namespace consensim {
namespace {

// A surrogate spends other amounts, so a budget would end its runs elsewhere.
bool has_budgets(const StopRule& stop) { return stop.time != never || !stop.budgets.empty(); }

}  // namespace

Network without_loss(Network network) {
  network.loss = {};
  network.outages.clear();
  return network;
}

std::optional<Network> stand_in_for(const Network& network, const Experiment& experiment,
                                    const StopRule& stop) {
  if (has_budgets(stop) || experiment.method.shape != Shape::rounds || !network.keeps_iterates()) {
    return std::nullopt;
  }
  if (network.medium.stand_in) return network.medium.stand_in(network);
  const Network reliable = without_loss(network);
  return network.lossy() && !reliable.lossy() ? std::optional(reliable) : std::nullopt;
}

// Only a run that goes near the optimum spends most of its iterations where the model holds.
const Problem* model_for(const Experiment& experiment, const StopRule& stop) {
  if (has_budgets(stop) || stop.error == 0 || !info_of(stop.metric).needs_optimum ||
      sampling_of(experiment.method, experiment.settings)) {
    return nullptr;
  }
  return experiment.problem.quadratic_model();
}

}  // namespace consensim
