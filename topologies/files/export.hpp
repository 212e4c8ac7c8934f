// Writes a topology for other programs. Nodes keep their order, with their names as labels.
#pragma once

#include <iosfwd>

#include <consensim/topologies/topology.hpp>

namespace consensim {

// Links have their own `latency`, in milliseconds, `bandwidth`, in bits a second, and `loss` as
// attributes. When any latency or loss depends on the direction the graph is directed, and holds
// every link. Of a changing graph, every link that is ever used is written.
void write_graphml(const Topology& topology, std::ostream& out);
void write_dot(const Topology& topology, std::ostream& out);

}  // namespace consensim
