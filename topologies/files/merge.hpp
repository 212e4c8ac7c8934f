// From the links that a file lists to a simple graph.
#pragma once

#include <cstdint>

#include <consensim/topologies/topology.hpp>

namespace consensim {

// Keeps the first of the edges between each pair of nodes, and gives it their lowest latency and
// highest bandwidth. With `directed`, each direction has its own lowest latency. There must be no
// self-loops. Returns how many edges were removed.
std::int64_t merge_parallel_edges(Blueprint& graph, bool directed);

}  // namespace consensim
