// The connected pieces of a graph. In those of a directed one, every node can reach every other.
#pragma once

#include <string>
#include <vector>

#include <consensim/topologies/topology.hpp>

namespace consensim {

class Components {
 public:
  explicit Components(const Blueprint& graph);

  bool connected() const { return sizes_.size() == 1; }
  // "4 components, of 30, 7, 1 and 1 nodes"
  std::string describe() const;
  // What is left of the graph without the other components, with nodes in the same order. Of equal
  // components, keeps the one with the earliest node.
  Blueprint largest(Blueprint graph) const;

 private:
  std::vector<NodeId> component_;  // by node; numbered in order of their first nodes
  std::vector<NodeId> sizes_;
  bool strong_;
};

}  // namespace consensim
