// The graph that `consensim graph` looks at, and what it says about it.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include <consensim/study/scenario/catalogue.hpp>
#include <consensim/topologies/plan.hpp>

namespace consensim {

struct LoadedGraph {
  std::shared_ptr<const Topology> topology;
  bool symmetric = false;
};

// The graph in a graph file, or that of a scenario's first trial and sweep point. Each of
// `overrides` is PATH=VALUE; for a graph file the path is a key of its topology, with or without
// "topology." in front.
LoadedGraph load_graph(const std::string& file, const Catalogue& catalogue,
                       std::vector<std::string> overrides, Notes& notes);

// Flushes each line, since the later ones take seconds on a large graph.
void print_summary(const LoadedGraph& graph, std::ostream& out);

}  // namespace consensim
