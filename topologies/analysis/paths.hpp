// The shortest paths between all nodes of a real network, and the shapes that are short on them.
#pragma once

#include <string>
#include <vector>

#include <consensim/topologies/plan.hpp>

namespace consensim {

// Why paths through this graph cannot be timed. Empty when they can.
std::string flaw_for_paths(const Topology& topology, const LinkDefaults& defaults);

// A real network, and the way that its shortest paths take.
struct Underlay {
  std::shared_ptr<const Topology> graph;
  std::vector<NodeId> before;  // at from * nodes + to: the last node but one

  // The links of `graph`, in order.
  std::vector<LinkId> path(NodeId from, NodeId to) const;
};

class Paths {
 public:
  struct Path {
    Time latency = 0;
    double bandwidth = types::unbounded;  // the least along it
    NodeId hops = 0;
    double loss = 0;  // by the links' own
  };

  Paths(const Topology& topology, const LinkDefaults& defaults);

  NodeId nodes() const { return nodes_; }
  // That of least latency, and among those of fewest hops.
  const Path& between(NodeId from, NodeId to) const { return paths_[from * nodes_ + to]; }
  const std::vector<NodeId>& before() const { return before_; }  // for an Underlay
  // What shapes are chosen by: the latency there and back, with hops to break ties.
  double length(NodeId one, NodeId other) const;

  // The first node whose farthest node is nearest.
  NodeId centre() const;
  std::vector<Edge> least_tree() const;
  // Every node once. It is at most twice as long as the shortest tour.
  std::vector<NodeId> short_tour() const;

 private:
  bool uncross(std::vector<NodeId>& tour) const;

  NodeId nodes_;
  std::vector<Path> paths_;
  std::vector<NodeId> before_;
};

}  // namespace consensim
