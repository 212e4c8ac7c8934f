#include <consensim/sim/checks/memory.hpp>
#include <consensim/sim/engine/routes.hpp>
#include <consensim/sim/links/parcels.hpp>
#include <consensim/sim/method/stage.hpp>

namespace consensim {
namespace {

// As a double, since the rows of a run that is about to be refused may overflow an int.
double row_bytes(detail::RowShape shape, int dimension) {
  return sizeof(double) * static_cast<double>(shape.stride(blocks_for(dimension)));
}

double population_bytes(const detail::Layout& layout, RunSize size) {
  const double weight = layout.weights == Weights::unit ? 0 : sizeof(double);
  return size.nodes * (row_bytes(layout.state, size.dimension) + sizeof(double) + sizeof(Work)) +
         2 * size.edges * (row_bytes(layout.link, size.dimension) + weight) +
         row_bytes({detail::ready_temporaries + 2}, size.dimension);
}

// The outbox, the sums, and the copies that show a repeat.
double round_bytes(const Method& method, RunSize size) {
  const RoundTraits& traits = method.rounds;
  const double links = 2 * size.edges;
  const bool addressed = traits.messages == Messages::addressed;
  const double rows = (addressed ? links : size.nodes) + (traits.one_by_one ? 0 : size.nodes) +
                      (traits.messages == Messages::changes ? size.nodes : 0);
  const double repeats = traits.lattice ? 2 * row_bytes(method.layout.state, size.dimension) : 0;
  return rows * row_bytes(method.layout.message, size.dimension) + size.nodes * (repeats + 20) +
         links * ((addressed ? 14 : 2) + (traits.one_by_one ? 4 : 0));
}

double parcel_bytes(const Method& method, const Network& network, RunSize size) {
  constexpr double label = 40;
  return usual_parcels(method, network, size.nodes, size.edges) *
         (row_bytes(method.layout.message, size.dimension) + label);
}

// Parcels, an event and an inbox for each link, and the snapshots of iterations under way.
double scheduler_bytes(const Method& method, const Network& network, RunSize size) {
  // The queue of events doubles as it grows. With turns, only some links are in use at once.
  const double each_link = method.rounds.turns ? 64 : 128;
  constexpr double each_node = 200;
  if (method.shape == Shape::token) return 2 * size.edges * sizeof(LinkId);
  const detail::RowShape watched =
      method.rounds.lattice ? method.layout.state : detail::RowShape{1};
  const double snapshots = method.shape == Shape::rounds && network.sync == Sync::local ? 8 : 1;
  return parcel_bytes(method, network, size) + 2 * size.edges * each_link +
         size.nodes * (snapshots * row_bytes(watched, size.dimension) + each_node);
}

}  // namespace

double run_bytes(const Method& method, const Network& network, const RunOptions& options,
                 RunSize size) {
  const bool scheduled = method.shape == Shape::token ? needs_events(network, options)
                                                      : !takes_fast_route(method, network, options);
  const double links = 2 * size.edges;
  double bytes =
      population_bytes(method.layout, size) + observer_bytes(network, options.record, size);
  if (method.shape == Shape::rounds) bytes += round_bytes(method, size);
  if (takes_lossy_route(method, network, options)) {
    return bytes + parcel_bytes(method, network, size) + 13 * links;
  }
  return bytes + (scheduled ? scheduler_bytes(method, network, size) : 0);
}

double observer_bytes(const Network& network, const Recording& record, RunSize size) {
  // Besides the medium, a latency and a bandwidth for each link, and a few times for each node.
  const double clock = 2 * size.edges * (17 + network.medium.bytes_per_link) +
                       size.nodes * (32 + network.medium.bytes_per_node);
  const double by_node =
      (record.by_node() ? 2 * sizeof(Traffic) : 0) + (record.node_work ? 2 * sizeof(Work) : 0);
  const double estimate = record.estimates ? sizeof(double) * size.dimension : 0;
  const double energy = network.energy ? 2 * sizeof(Usage) + sizeof(Energy) + 32 : 0;
  return clock + size.nodes * (by_node + estimate + energy) +
         static_cast<double>(sizeof(Progress) * record.points +
                             sizeof(Transmission) * record.transmissions +
                             sizeof(Span) * record.events);
}

}  // namespace consensim
