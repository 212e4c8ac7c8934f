// The properties that Boost.Graph's searches find: colours and distances.
#include <boost/graph/sequential_vertex_coloring.hpp>

#include <consensim/topologies/analysis.hpp>
#include <consensim/topologies/boost_graph.hpp>

namespace consensim {

std::vector<NodeId> greedy_colours(const Topology& topology) {
  std::vector<NodeId> colours(topology.nodes());
  boost::sequential_vertex_coloring(adaptor::Graph{&topology},
                                    boost::typed_identity_property_map<NodeId>(), colours.data());
  return colours;
}

}  // namespace consensim
