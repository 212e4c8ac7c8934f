// The properties that Boost.Graph's searches find: colours and distances.
#include <algorithm>

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/sequential_vertex_coloring.hpp>

#include <consensim/topologies/analysis.hpp>
#include <consensim/topologies/analysis/boost_graph.hpp>

namespace consensim {
namespace {

// The nodes and links that the search for the diameter may visit in all.
constexpr double visits_allowed = 1e9;

NodeId place_of_largest(const std::vector<NodeId>& values) {
  return static_cast<NodeId>(std::ranges::max_element(values) - values.begin());
}

bool is_ring(const Topology& topology) {
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    if (topology.degree(node) != 2) return false;
  }
  return true;
}

// The most hops from `start` along the links' directions, or with `reverse` to it.
NodeId directed_eccentricity(const Topology& topology, NodeId start,
                             std::span<const LinkId> reverse = {}) {
  std::vector<NodeId> hops(topology.nodes());
  std::vector<NodeId> queue{start};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const NodeId node = queue[next];
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      const NodeId other = topology.receiver(link);
      if (!topology.usable(reverse.empty() ? link : reverse[link])) continue;
      if (other == start || hops[other] > 0) continue;
      hops[other] = hops[node] + 1;
      queue.push_back(other);
    }
  }
  return hops[queue.back()];
}

Diameter directed_diameter(const Topology& topology, bool symmetric) {
  const NodeId outward = directed_eccentricity(topology, 0);
  const NodeId inward = directed_eccentricity(topology, 0, topology.reverse_links());
  NodeId longest = std::max(outward, inward);
  const double searches = visits_allowed / (topology.nodes() + topology.links());
  for (NodeId start = 1; !symmetric && start < topology.nodes(); ++start) {
    if (start > searches) return {longest, outward + inward};
    longest = std::max(longest, directed_eccentricity(topology, start));
  }
  return {longest, longest};
}

}  // namespace

std::vector<NodeId> distances_from(const Topology& topology, NodeId start) {
  std::vector<NodeId> distances(topology.nodes());
  boost::two_bit_color_map<boost::typed_identity_property_map<NodeId>> colours(topology.nodes());
  boost::queue<NodeId> queue;
  boost::breadth_first_visit(
      adaptor::Graph{&topology}, start, queue,
      boost::make_bfs_visitor(boost::record_distances(distances.data(), boost::on_tree_edge())),
      colours);
  return distances;
}

std::vector<NodeId> greedy_colours(const Topology& topology) {
  std::vector<NodeId> colours(topology.nodes());
  boost::sequential_vertex_coloring(adaptor::Graph{&topology},
                                    boost::typed_identity_property_map<NodeId>(), colours.data());
  return colours;
}

std::vector<NodeId> distances_from_rim(const Topology& topology) {
  return distances_from(topology, place_of_largest(distances_from(topology, 0)));
}

// Takes and Kosters, "Determining the diameter of small world networks", 2011. A search from one
// node bounds the eccentricity of all. Searches alternate between the node that may be most remote,
// which raises the lower bound, and the one that may be most central, which lowers the upper.
Diameter find_diameter(const Topology& topology, bool symmetric) {
  if (topology.directed()) return directed_diameter(topology, symmetric);
  if (symmetric || is_ring(topology)) {
    const NodeId hops = std::ranges::max(distances_from(topology, 0));
    return {hops, hops};
  }
  const NodeId nodes = topology.nodes();
  std::vector<NodeId> lower(nodes, 1);
  std::vector<NodeId> upper(nodes);
  for (NodeId node = 0; node < nodes; ++node) upper[node] = nodes - topology.degree(node);
  Diameter diameter{1, std::ranges::max(upper)};
  const double searches = std::max(8.0, visits_allowed / (nodes + topology.links()));
  NodeId start = 0;
  for (int search = 0; search < searches && diameter.at_least < diameter.at_most; ++search) {
    const std::vector<NodeId> distances = distances_from(topology, start);
    const NodeId eccentricity = std::ranges::max(distances);
    NodeId central = start;
    for (NodeId node = 0; node < nodes; ++node) {
      lower[node] = std::max({lower[node], distances[node], eccentricity - distances[node]});
      upper[node] = std::min(upper[node], eccentricity + distances[node]);
      if (lower[node] < upper[node] && (central == start || lower[node] < lower[central])) {
        central = node;
      }
    }
    const NodeId remote = place_of_largest(upper);
    diameter = {std::ranges::max(lower), upper[remote]};
    start = search % 2 == 0 ? remote : central;
  }
  return diameter;
}

}  // namespace consensim
