// The routes through the engine. simulate.cpp chooses among them.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

namespace detail {
class RoundBehaviour;
class TokenBehaviour;
class EventBehaviour;
}  // namespace detail

// Reliable `barrier` and `local` rounds, with one pass of the arithmetic for all the networks.
// Or one network that takes the lossy route.
std::vector<RunResult> run_fast_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                                       std::span<const Network* const> networks);

// On the event scheduler: `barrier` and `deadline`, `local`, and `async`.
RunResult run_global_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                            const Network& network);
RunResult run_local_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                           const Network& network);
RunResult run_async_rounds(const Setup& setup, detail::RoundBehaviour& behaviour,
                           const Network& network);

RunResult run_token(const Setup& setup, detail::TokenBehaviour& behaviour, const Network& network);
RunResult run_events(const Setup& setup, detail::EventBehaviour& behaviour, const Network& network);

inline bool follows_each_message(const Network& network, const RunOptions& options) {
  return options.engine == Engine::events || options.record.events > 0 ||
         network.medium.needs_scheduler();
}

// Whether the run must have an event for each message, whatever its synchronisation.
inline bool needs_events(const Network& network, const RunOptions& options) {
  return follows_each_message(network, options) || network.lossy();
}

// Whether its only such need is loss that the fast route can follow too. A lattice method's repeats
// are proven under loss by the scheduler's route alone.
inline bool takes_lossy_route(const Method& method, const Network& network,
                              const RunOptions& options) {
  return method.shape == Shape::rounds && !method.rounds.lattice && network.sync == Sync::barrier &&
         network.lossy() && !network.retransmit && network.outages.empty() &&
         !network.crashes.any() && !follows_each_message(network, options);
}

// Whether a round method can advance the clock by max and plus, with no event for each message.
inline bool takes_fast_route(const Method& method, const Network& network,
                             const RunOptions& options) {
  return method.shape == Shape::rounds && !needs_events(network, options) &&
         (network.sync == Sync::barrier || network.sync == Sync::local);
}

}  // namespace consensim
