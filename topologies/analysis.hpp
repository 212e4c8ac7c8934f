// Properties of a connected graph. All but the diameter take its links both ways.
#pragma once

#include <span>
#include <vector>

#include <consensim/core/numbers/lanczos.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

// Each node's colour: in node order, the smallest that no earlier neighbour has.
std::vector<NodeId> greedy_colours(const Topology& topology);

// Each node's distance, in hops, from a node on the rim of the graph.
std::vector<NodeId> distances_from_rim(const Topology& topology);

// Each node's distance, in hops, from `start`.
std::vector<NodeId> distances_from(const Topology& topology, NodeId start);

// The longest shortest path, in hops. The bounds are equal unless the graph is too large to search
// within some seconds.
struct Diameter {
  NodeId at_least = 0;
  NodeId at_most = 0;
};

// `symmetric` promises that the graph looks the same from every node, so one search is enough.
Diameter find_diameter(const Topology& topology, bool symmetric = false);

// The second smallest and the largest eigenvalue of the Laplacian, with weights by link or none.
Eigenvalue laplacian_connectivity(const Topology& topology, std::span<const double> weights = {});
Eigenvalue laplacian_largest(const Topology& topology, std::span<const double> weights = {});

struct Spectrum {
  double connectivity = 0;
  double largest = 0;
};

// The same two, mostly within a few tens of percent, in time near linear in the graph: enough to
// start a search.
Spectrum rough_spectrum(const Topology& topology);

// The largest eigenvalue of diag(diagonal) + weight * Laplacian.
double largest_eigenvalue(const Topology& topology, double weight,
                          std::span<const double> diagonal);

}  // namespace consensim
