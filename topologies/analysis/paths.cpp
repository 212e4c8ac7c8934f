#include <algorithm>

#include <boost/graph/adjacency_matrix.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/graph/metric_tsp_approx.hpp>
#include <boost/graph/prim_minimum_spanning_tree.hpp>
#include <boost/property_map/function_property_map.hpp>

#include <consensim/topologies/analysis/boost_graph.hpp>
#include <consensim/topologies/analysis/paths.hpp>

namespace consensim {
namespace {

// In nanoseconds: so little that all the hops of a path are less than one.
constexpr double weight_of_a_hop = 0x1p-12;

using AllPairs =
    boost::adjacency_matrix<boost::undirectedS, boost::no_property,
                            boost::property<boost::edge_weight_t, double>, boost::no_property>;

AllPairs all_pairs(const Paths& paths) {
  AllPairs graph(paths.nodes());
  for (NodeId one = 0; one < paths.nodes(); ++one) {
    for (NodeId other = 0; other < one; ++other) {
      add_edge(one, other, paths.length(one, other), graph);
    }
  }
  return graph;
}

}  // namespace

std::string flaw_for_paths(const Topology& topology, const LinkDefaults& defaults) {
  if (!topology.plain()) return "an overlay needs an undirected graph that does not change";
  for (LinkId link = 0; link < topology.links(); ++link) {
    const bool lacks_latency = !topology.own_latency(link) && !defaults.latency;
    const bool lacks_bandwidth =
        topology.has_own_bandwidths() && !topology.own_bandwidth(link) && !defaults.bandwidth;
    if (!lacks_latency && !lacks_bandwidth) continue;
    return std::string("some of its edges take network.") +
           (lacks_latency ? "latency" : "bandwidth") +
           ", which under an overlay must be one value, not a distribution";
  }
  return "";
}

std::vector<LinkId> Underlay::path(NodeId from, NodeId to) const {
  std::vector<LinkId> links;
  while (to != from) {
    const NodeId last = before[from * graph->nodes() + to];
    links.push_back(*graph->find_link(last, to));
    to = last;
  }
  std::ranges::reverse(links);
  return links;
}

Paths::Paths(const Topology& topology, const LinkDefaults& defaults)
    : nodes_(topology.nodes()), paths_(std::size_t{nodes_} * nodes_), before_(paths_.size()) {
  const auto step = [&](NodeId from, NodeId to) {
    const LinkId link = *topology.find_link(from, to);
    return Path{
        topology.own_latency(link).value_or(round_to_time(defaults.latency.value_or(0))),
        topology.own_bandwidth(link).value_or(defaults.bandwidth.value_or(types::unbounded)), 1,
        topology.own_loss(link).value_or(0)};
  };
  const auto weights = boost::make_function_property_map<adaptor::Link>([&](adaptor::Link link) {
    return static_cast<double>(step(link.first, link.second).latency) + weight_of_a_hop;
  });
  std::vector<double> distances(nodes_);
  std::vector<NodeId> unknown;
  // In some versions of Boost, a bare pointer is not found to be a map of distances.
  const boost::typed_identity_property_map<NodeId> index{};
  const auto distance_map = boost::make_iterator_property_map(distances.begin(), index);
  for (NodeId from = 0; from < nodes_; ++from) {
    NodeId* before = &before_[from * nodes_];
    boost::dijkstra_shortest_paths(adaptor::Graph{&topology}, from,
                                   boost::predecessor_map(before)
                                       .distance_map(distance_map)
                                       .weight_map(weights)
                                       .vertex_index_map(index));
    Path* paths = &paths_[from * nodes_];
    for (NodeId to = 0; to < nodes_; ++to) {
      for (NodeId node = to; node != from && paths[node].hops == 0; node = before[node]) {
        unknown.push_back(node);
      }
      for (; !unknown.empty(); unknown.pop_back()) {
        const NodeId node = unknown.back();
        const Path& so_far = paths[before[node]];
        const Path last = step(before[node], node);
        paths[node] = {after(so_far.latency, last.latency),
                       std::min(so_far.bandwidth, last.bandwidth), so_far.hops + 1,
                       so_far.loss + (1 - so_far.loss) * last.loss};
      }
    }
  }
}

double Paths::length(NodeId one, NodeId other) const {
  const auto weigh = [](const Path& path) {
    return static_cast<double>(path.latency) + weight_of_a_hop * path.hops;
  };
  return weigh(between(one, other)) + weigh(between(other, one));
}

NodeId Paths::centre() const {
  std::vector<double> farthest(nodes_);
  for (NodeId node = 0; node < nodes_; ++node) {
    for (NodeId other = 0; other < nodes_; ++other) {
      farthest[node] = std::max(farthest[node], length(node, other));
    }
  }
  return static_cast<NodeId>(std::ranges::min_element(farthest) - farthest.begin());
}

std::vector<Edge> Paths::least_tree() const {
  std::vector<std::size_t> parents(nodes_);
  boost::prim_minimum_spanning_tree(all_pairs(*this), parents.data());
  std::vector<Edge> edges;
  for (NodeId node = 0; node < nodes_; ++node) {
    if (parents[node] != node) edges.push_back({static_cast<NodeId>(parents[node]), node});
  }
  return edges;
}

std::vector<NodeId> Paths::short_tour() const {
  std::vector<NodeId> tour;
  const AllPairs graph = all_pairs(*this);
  boost::metric_tsp_approx_tour(graph, std::back_inserter(tour));
  tour.pop_back();  // the start again
  for (int pass = 0; pass < 100 && uncross(tour); ++pass) {
  }
  return tour;
}

// One pass of 2-opt: reverses each stretch whose reversal shortens the tour. Returns whether any
// did.
bool Paths::uncross(std::vector<NodeId>& tour) const {
  bool shortened = false;
  for (NodeId first = 1; first < nodes_; ++first) {
    for (NodeId last = first + 1; last < nodes_; ++last) {
      const NodeId before = tour[first - 1];
      const NodeId next = tour[(last + 1) % nodes_];
      if (length(before, tour[last]) + length(tour[first], next) <
          length(before, tour[first]) + length(tour[last], next)) {
        std::reverse(tour.begin() + first, tour.begin() + last + 1);
        shortened = true;
      }
    }
  }
  return shortened;
}

}  // namespace consensim
