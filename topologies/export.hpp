// Writes a topology for other programs. Nodes keep their order, with their names as labels.
#pragma once

#include <iosfwd>

#include <consensim/topologies/topology.hpp>

namespace consensim {

// Links' own timings are the attributes `latency`, in milliseconds, and `bandwidth`, in bits a
// second. When any latency depends on the direction the graph is directed, and holds every link. Of
// a changing graph, every link that is ever used is written.
void write_graphml(const Topology& topology, std::ostream& out);
void write_dot(const Topology& topology, std::ostream& out);

}  // namespace consensim
