// The connected pieces of a graph. In those of a directed one, every node can reach every other.
#pragma once

#include <string>
#include <vector>

#include <consensim/topologies/topology.hpp>

namespace consensim {

// Keeps the items at the positions for which `keep` holds.
template <class Item>
void filter(std::vector<Item>& items, const std::vector<bool>& keep) {
  std::vector<Item> kept;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (keep[i]) kept.push_back(std::move(items[i]));
  }
  items = std::move(kept);
}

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
