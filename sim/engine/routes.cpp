#include <consensim/sim/engine/routes.hpp>

namespace consensim {
namespace {

bool follows_each_message(const Network& network, const RunOptions& options) {
  return options.engine == Engine::events || options.record.events > 0 ||
         network.medium.needs_scheduler();
}

}  // namespace

bool needs_events(const Network& network, const RunOptions& options) {
  return follows_each_message(network, options) || network.lossy();
}

// A lattice method's repeats are proven under loss by the scheduler's route alone.
bool takes_lossy_route(const Method& method, const Network& network, const RunOptions& options) {
  return method.shape == Shape::rounds && !method.rounds.lattice && network.sync == Sync::barrier &&
         network.lossy() && !network.retransmit && network.outages.empty() &&
         !network.crashes.any() && !follows_each_message(network, options);
}

bool takes_fast_route(const Method& method, const Network& network, const RunOptions& options) {
  return method.shape == Shape::rounds && !needs_events(network, options) &&
         (network.sync == Sync::barrier || network.sync == Sync::local);
}

}  // namespace consensim
