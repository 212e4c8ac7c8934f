// The graph of a run: simple and immutable, in compressed rows.
//
// Two nodes are neighbours if either ever sends to the other, and each then has a link to the
// other, under which it also keeps what it hears. On a directed or changing graph only some links
// carry messages in an iteration: see iteration_graph.hpp.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/rows.hpp>
#include <consensim/core/time.hpp>

namespace consensim {

struct Underlay;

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

// The chances that a try is lost, where an edge says so itself.
struct EdgeLoss {
  std::optional<double> forth;  // from `from` to `to`
  std::optional<double> back;

  bool operator==(const EdgeLoss&) const = default;
};

// Where to draw a node. On a map, x is the longitude and y the latitude.
struct Position {
  double x;
  double y;
};

// Which of the edges that an iteration could use it does use, drawn afresh for each.
struct Activation {
  enum class Kind { all, links, matching };

  Kind kind = Kind::all;
  double probability = 1;  // of each of the `links`
};

// The parts of a topology. Timings, names, positions, weights and losses are empty, or one per edge
// or node.
struct Blueprint {
  NodeId nodes = 0;
  std::vector<Edge> edges;  // no self-loops, and each pair once, or if directed once each way
  std::vector<EdgeTiming> timings;
  std::vector<std::string> names;
  std::vector<std::optional<Position>> positions;
  bool directed = false;        // each edge then goes one way, and has no `latency_back`
  std::vector<double> weights;  // for mixing; NaN where a file gives an edge two
  // The numbers of the edges that each iteration uses, in turn. Empty when each uses all.
  std::vector<std::vector<std::uint32_t>> sequence;
  std::vector<EdgeLoss> losses;
  std::shared_ptr<const Underlay> underlay;  // of an overlay
};

class Topology {
 public:
  explicit Topology(Blueprint blueprint);

  NodeId nodes() const { return static_cast<NodeId>(offsets_.size() - 1); }
  LinkId links() const { return offsets_.back(); }
  LinkId edges() const { return links() / 2; }  // pairs of neighbours
  // As a user counts them: on a directed graph, each one-way link singly.
  LinkId listed_edges() const { return listed_edges_; }

  bool directed() const { return !usable_.empty(); }
  bool changes() const { return !sequence_.empty() || activation_.kind != Activation::Kind::all; }
  // Whether every link carries messages in every iteration.
  bool plain() const { return !directed() && !changes(); }
  // Whether the link does in any.
  bool usable(LinkId link) const { return usable_.empty() || usable_[link] != 0; }
  // The links of each iteration, in turn. Empty when each has all that are usable.
  const std::vector<std::vector<LinkId>>& sequence() const { return sequence_; }
  const Activation& activation() const { return activation_; }
  Topology with(Activation activation) const;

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
  std::optional<double> own_loss(LinkId link) const {
    return losses_.empty() || losses_[link] < 0 ? std::nullopt : std::optional(losses_[link]);
  }
  // The largest of those, if there are any.
  std::optional<double> worst_loss() const;

  // The real network beneath an overlay, or null.
  const Underlay* underlay() const { return underlay_.get(); }

  std::span<const double> own_weights() const { return weights_; }  // by link, or none

  // The name that a file gave the node, or else its number.
  std::string name(NodeId node) const;
  std::optional<Position> position(NodeId node) const;

  // A number that is slow to work out and that many runs need. Safe to call from many threads.
  double remembered(const std::string& name, const std::function<double()>& work_out) const;

 private:
  struct Memory;

  void merge_repeated_neighbours();
  void store_edge(const Blueprint& blueprint, std::size_t edge, LinkId link, bool back);

  AlignedVector<LinkId> offsets_;
  AlignedVector<NodeId> receivers_;
  std::vector<Time> latencies_;     // by link; negative where it has none
  std::vector<double> bandwidths_;  // the same
  std::vector<double> losses_;      // the same
  std::vector<double> weights_;
  LinkId listed_edges_;
  std::vector<std::uint8_t> usable_;  // by link, if directed
  std::vector<std::vector<LinkId>> sequence_;
  Activation activation_;
  std::shared_ptr<Memory> memory_;
  std::vector<std::string> names_;
  std::vector<std::optional<Position>> positions_;
  std::shared_ptr<const Underlay> underlay_;
};

}  // namespace consensim
