#include <consensim/sim/links/parcels.hpp>

namespace consensim {

double usual_parcels(const Method& method, const Network& network, double nodes, double edges) {
  if (method.shape == Shape::token) return 1;
  if (method.shape == Shape::events) return 2 * nodes;
  const double links = 2 * edges;
  // The one last heard, and the next. Without a barrier a sender may be another one ahead.
  const double each = network.sync == Sync::barrier ? 2 : 3;
  if (method.rounds.messages == Messages::addressed) return each * links;
  // Each link keeps a sum of its own.
  if (method.rounds.messages == Messages::changes) return links + each * nodes;
  // Neighbours that have missed messages hold on to different old ones.
  constexpr double stale = 6;
  return each * nodes + (network.keeps_iterates() ? 0 : std::min(links, stale * nodes));
}

Parcels make_parcels(const Setup& setup, const Network& network) {
  const Topology& topology = setup.topology;
  return {setup.method.shape == Shape::token ? 0 : setup.size_of(setup.method.layout.message),
          topology.links(),
          static_cast<std::size_t>(
              usual_parcels(setup.method, network, topology.nodes(), topology.edges()))};
}

}  // namespace consensim
