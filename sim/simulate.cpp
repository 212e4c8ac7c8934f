#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <consensim/core/numbers/denormals.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/sim/checks/objections.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/sim/method/events.hpp>
#include <consensim/sim/method/rounds.hpp>
#include <consensim/sim/method/token.hpp>
#include <consensim/sim/nodes/run_knowledge.hpp>
#include <consensim/sim/simulate.hpp>

namespace consensim {
namespace {

// Runs on the scheduler, or for a token by whichever route applies.
RunResult run_alone(const Setup& setup, Behaviour& behaviour, const Network& network) {
  const Shape shape = setup.experiment.method.shape;
  if (shape == Shape::token) {
    return run_token(setup, static_cast<detail::TokenBehaviour&>(behaviour), network);
  }
  if (shape == Shape::events) {
    return run_events(setup, static_cast<detail::EventBehaviour&>(behaviour), network);
  }
  auto& rounds = static_cast<detail::RoundBehaviour&>(behaviour);
  if (network.sync == Sync::local) return run_local_rounds(setup, rounds, network);
  if (network.sync == Sync::async) return run_async_rounds(setup, rounds, network);
  return run_global_rounds(setup, rounds, network);
}

// Iterations in which every try is lost may take no time, and then an outage never passes.
void mention_outage(const Network& network, RunResult& result) {
  if (result.status != Status::iteration_limit || network.resends()) return;
  const Time end = result.last.time;
  const auto outage = std::ranges::find_if(network.outages, [&](const Outage& each) {
    return each.from <= end && end < each.until && each.until != never;
  });
  if (outage == network.outages.end()) return;
  result.reason += fmt::format(
      "; at {} the clock is still within network.outages[{}], and lost messages do not move it",
      format_duration(static_cast<double>(end)), outage - network.outages.begin());
}

// Likewise, a node that is down never returns while iterations take no time.
void mention_crashes(const Network& network, RunResult& result) {
  if (result.status != Status::iteration_limit || !network.crashes.any()) return;
  if (result.trace.size() < 2 || result.trace.rbegin()[1].time < result.last.time) return;
  result.reason += fmt::format(
      "; the last iterations took no time, so from {} on no node went down or returned; set "
      "network.compute",
      format_duration(static_cast<double>(result.last.time)));
}

// Either one network, or several that all take the fast route.
std::vector<RunResult> run_together(const Experiment& experiment,
                                    std::span<const Network* const> networks, RunOptions options) {
  const NoDenormals no_denormals;
  const Setup setup{experiment, options, networks.front()->real_bits, networks.front()->model_size};
  // A large model could overflow the count.
  if (setup.model_size) options.stop.budgets.emplace_back(&cost_column("bits"), 4e18);
  for (const Network* network : networks) check_fit(*network, experiment.topology);
  check_fit(experiment.method, experiment.settings, experiment.topology);
  const std::unique_ptr<Behaviour> behaviour =
      experiment.method.make(experiment.settings, RunKnowledge(setup));
  if (takes_fast_route(experiment.method, *networks.front(), options) ||
      takes_lossy_route(experiment.method, *networks.front(), options)) {
    return run_fast_rounds(setup, static_cast<detail::RoundBehaviour&>(*behaviour), networks);
  }
  std::vector<RunResult> results;
  results.push_back(run_alone(setup, *behaviour, *networks.front()));
  mention_outage(*networks.front(), results.front());
  mention_crashes(*networks.front(), results.front());
  return results;
}

}  // namespace

RunResult simulate_or_throw(const Experiment& experiment, const Network& network,
                            const RunOptions& options) {
  return std::move(run_together(experiment, std::array{&network}, options).front());
}

RunResult simulate(const Experiment& experiment, const Network& network,
                   const RunOptions& options) {
  try {
    return simulate_or_throw(experiment, network, options);
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    return {.status = Status::failed, .reason = error.what()};
  } catch (...) {
    return {.status = Status::failed, .reason = "something threw an exception of unknown type"};
  }
}

std::vector<RunResult> simulate(const Experiment& experiment,
                                std::span<const Network* const> networks,
                                const RunOptions& options) {
  const auto is_fast = [&](const Network* network) {
    return takes_fast_route(experiment.method, *network, options) &&
           network->real_bits == networks.front()->real_bits &&
           network->model_size == networks.front()->model_size;
  };
  std::vector<const Network*> fast;
  std::ranges::copy_if(networks, std::back_inserter(fast), is_fast);
  std::vector<RunResult> shared;
  try {
    if (fast.size() > 1) shared = run_together(experiment, fast, options);
  } catch (const Interrupted&) {
    throw;
  } catch (...) {
    // The fault may be one network's, so each is run alone below.
    shared.clear();
  }
  std::vector<RunResult> results;
  auto next = shared.begin();
  for (const Network* network : networks) {
    const bool done = !shared.empty() && is_fast(network);
    results.push_back(done ? std::move(*next++) : simulate(experiment, *network, options));
  }
  return results;
}

}  // namespace consensim
