// Lets Boost.Graph's algorithms run on a Topology without copying it. For this folder's sources
// only: Boost's headers are slow to compile.
#pragma once

#include <utility>

#include <boost/graph/graph_traits.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/iterator/transform_iterator.hpp>

#include <consensim/topologies/topology.hpp>

namespace consensim::adaptor {

using Link = std::pair<NodeId, NodeId>;

struct LinkFrom {
  NodeId sender = 0;
  Link operator()(NodeId receiver) const { return {sender, receiver}; }
};

struct Graph {
  struct Traversal : boost::incidence_graph_tag,
                     boost::adjacency_graph_tag,
                     boost::vertex_list_graph_tag {};

  using vertex_descriptor = NodeId;
  using edge_descriptor = Link;
  using directed_category = boost::undirected_tag;
  using edge_parallel_category = boost::disallow_parallel_edge_tag;
  using traversal_category = Traversal;
  using vertex_iterator = boost::counting_iterator<NodeId>;
  using adjacency_iterator = const NodeId*;
  using out_edge_iterator = boost::transform_iterator<LinkFrom, const NodeId*>;
  using vertices_size_type = NodeId;
  using degree_size_type = NodeId;

  const Topology* topology;
};

inline NodeId num_vertices(Graph graph) { return graph.topology->nodes(); }
inline NodeId out_degree(NodeId node, Graph graph) { return graph.topology->degree(node); }
inline NodeId source(Link link, Graph /*graph*/) { return link.first; }
inline NodeId target(Link link, Graph /*graph*/) { return link.second; }

inline auto vertices(Graph graph) {
  return std::pair(Graph::vertex_iterator(0), Graph::vertex_iterator(num_vertices(graph)));
}

inline auto adjacent_vertices(NodeId node, Graph graph) {
  const std::span<const NodeId> around = graph.topology->neighbours(node);
  return std::pair(around.data(), around.data() + around.size());
}

inline auto out_edges(NodeId node, Graph graph) {
  const auto [first, last] = adjacent_vertices(node, graph);
  return std::pair(Graph::out_edge_iterator(first, {node}), Graph::out_edge_iterator(last, {node}));
}

}  // namespace consensim::adaptor
