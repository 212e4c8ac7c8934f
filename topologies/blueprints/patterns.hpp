// The patterns of edges that generators, overlays and latency matrices share.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include <consensim/topologies/topology.hpp>

namespace consensim {

// Its edges are in the order of their higher ends.
Blueprint complete_graph(NodeId nodes);

// Each edge starts at the centre.
Blueprint star_graph(NodeId nodes, NodeId centre);

// Round a circle, each node is linked to the next.
Blueprint ring_graph(NodeId nodes, bool directed);

// The same to those 1, 2, 4 and so on further. If it is directed, each of those hops in turn has an
// edge for every node.
Blueprint exponential_graph(NodeId nodes, bool directed);

// Each node is linked to the `count` others that are nearest to it, the first among equals. A pair
// without a distance is never linked. Each edge starts at its lower end.
Blueprint nearest_graph(NodeId nodes, std::size_t count,
                        const std::function<std::optional<double>(NodeId, NodeId)>& distance);

}  // namespace consensim
