// From the links that a file lists to a simple graph.
#pragma once

#include <cstdint>

#include <consensim/topologies/topology.hpp>

namespace consensim {

// Keeps the first of the edges between each pair of nodes, or in a directed graph the first each
// way, and gives it their lowest latency and highest bandwidth. Its weight is NaN if theirs differ.
// With `each_way`, each direction of an undirected edge has its own lowest latency. There must be
// no self-loops. Returns how many of the kept edges absorbed one that ran the other way.
std::int64_t merge_parallel_edges(Blueprint& graph, bool each_way);

}  // namespace consensim
