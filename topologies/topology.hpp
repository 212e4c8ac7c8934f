// The graph of a run: simple, undirected and immutable, in compressed rows.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/rows.hpp>
#include <consensim/core/time.hpp>

namespace consensim {

struct Edge {
  NodeId from;
  NodeId to;
};

// What an edge says about itself. Whatever it leaves out comes from the network.
struct EdgeTiming {
  std::optional<Time> latency;
  std::optional<Time> latency_back;  // from `to` to `from`, where that differs
  std::optional<double> bandwidth;   // bits a second
};

// Where to draw a node. On a map, x is the longitude and y the latitude.
struct Position {
  double x;
  double y;
};

// The parts of a topology. The last three lists are empty, or have one item per edge or node.
struct Blueprint {
  NodeId nodes = 0;
  std::vector<Edge> edges;  // no self-loops, and each pair once
  std::vector<EdgeTiming> timings;
  std::vector<std::string> names;
  std::vector<std::optional<Position>> positions;
};

class Topology {
 public:
  explicit Topology(Blueprint blueprint);

  NodeId nodes() const { return static_cast<NodeId>(offsets_.size() - 1); }
  LinkId links() const { return offsets_.back(); }
  LinkId edges() const { return links() / 2; }

  // A node's outgoing links are first_link(node) to first_link(node + 1) - 1, in neighbour order.
  LinkId first_link(NodeId node) const { return offsets_[node]; }
  NodeId degree(NodeId node) const { return offsets_[node + 1] - offsets_[node]; }
  std::span<const NodeId> neighbours(NodeId node) const {
    return {receivers_.data() + offsets_[node], degree(node)};
  }
  NodeId receiver(LinkId link) const { return receivers_[link]; }
  std::optional<LinkId> find_link(NodeId from, NodeId to) const;

  // The arrays behind first_link and receiver.
  std::span<const LinkId> offsets() const { return offsets_; }
  std::span<const NodeId> receivers() const { return receivers_; }

  // For each link, the link that runs the other way.
  std::vector<LinkId> reverse_links() const;

  bool has_own_latencies() const { return !latencies_.empty(); }
  bool has_own_bandwidths() const { return !bandwidths_.empty(); }
  std::optional<Time> own_latency(LinkId link) const;
  std::optional<double> own_bandwidth(LinkId link) const;

  // The name that a file gave the node, or else its number.
  std::string name(NodeId node) const;
  std::optional<Position> position(NodeId node) const;

 private:
  void store_timings(const Blueprint& blueprint);

  AlignedVector<LinkId> offsets_;
  AlignedVector<NodeId> receivers_;
  std::vector<Time> latencies_;     // by link; negative where it has none
  std::vector<double> bandwidths_;  // the same
  std::vector<std::string> names_;
  std::vector<std::optional<Position>> positions_;
};

}  // namespace consensim
