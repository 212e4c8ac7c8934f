// Graphs from users' files. Each reader returns the whole graph, connected or not.
#pragma once

#include <cstdint>
#include <string>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

// The "file" and "latency_matrix" variants of `topology`.
Declaration graph_file_declaration();
Declaration latency_matrix_declaration();

struct GraphFile {
  Blueprint blueprint;
  // Edges for which the file was asked for a latency and had none.
  std::int64_t untimed_edges = 0;
  // What to try if the graph is not connected, where the reader suspects a cause.
  std::string advice;
};

// A simple graph. The notes say what was merged or dropped, and how many links had no latency.
GraphFile read_graph_file(const Settings& settings, Notes& notes);

GraphFile read_latency_matrix(const Settings& settings, Notes& notes);

// Nodes with their names and positions, and no edges. `keys` has the path and a table's keys.
Blueprint read_positions(const Settings& keys, Notes& notes);

}  // namespace consensim
