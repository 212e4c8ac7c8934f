// Which links of a directed or changing graph carry messages in each iteration.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/core/numbers/random.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

struct IterationGraph {
  // By link: whether a message goes to its far end, and whether one comes from there.
  std::vector<std::uint8_t> to;
  std::vector<std::uint8_t> from;
  std::vector<NodeId> degrees;  // by node: how many it sends to
  NodeId largest_degree = 0;
};

// Each graph is a pure function of its number and the stream. The last few are kept, as many as
// turn out to be needed when nodes are in different iterations.
class IterationGraphs {
 public:
  IterationGraphs(const Topology& topology, Stream activations);

  // `number` counts from 0. Valid until the next call.
  const IterationGraph& operator[](std::int64_t number);

 private:
  struct Slot {
    std::int64_t number = -1;
    IterationGraph graph;
  };

  void make(std::int64_t number, IterationGraph& graph);
  void keep_each_by_chance(Stream draws, std::vector<std::uint8_t>& used) const;
  void keep_a_matching(Stream draws, std::vector<std::uint8_t>& used);

  const Topology& topology_;
  Stream activations_;
  std::vector<LinkId> reverse_;
  std::vector<Slot> slots_{1};  // a ring
  std::vector<LinkId> shuffled_;
  std::vector<bool> matched_;
};

// Whether in each iteration the links go both ways, or else every node sends to and hears from the
// same number. Equal weights then keep the mean of the nodes' values.
bool is_balanced(const Topology& topology);

}  // namespace consensim
