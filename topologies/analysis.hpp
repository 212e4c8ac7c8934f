// Properties of a connected graph.
#pragma once

#include <span>
#include <vector>

#include <consensim/topologies/topology.hpp>

namespace consensim {

// Each node's colour: in node order, the smallest that no earlier neighbour has.
std::vector<NodeId> greedy_colours(const Topology& topology);

// The second smallest and the largest eigenvalue of the Laplacian.
struct Spectrum {
  double connectivity = 0;
  double largest = 0;
};

// Good to a few tens of percent, in time near linear in the graph: enough to start a search.
Spectrum rough_spectrum(const Topology& topology);

// The largest eigenvalue of diag(diagonal) + weight * Laplacian.
double largest_eigenvalue(const Topology& topology, double weight,
                          std::span<const double> diagonal);

}  // namespace consensim
