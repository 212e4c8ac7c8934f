// What has been sent and computed since the last iteration ended.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include <consensim/sim/model/result.hpp>
#include <consensim/sim/model/usage.hpp>

namespace consensim {

// The work of one call for every node.
struct WorkOfAll {
  Work total;
  std::span<const Work> by_node;  // empty unless it is priced or recorded
};

// Broadcasts that every node has made alike. A node's share follows from its degree, so counting
// them takes no pass over the nodes.
struct CommonTraffic {
  std::int64_t broadcasts = 0;
  std::int64_t node_bits = 0;  // that count once
  std::int64_t link_bits = 0;  // that count for each link

  void operator+=(const CommonTraffic& more) {
    broadcasts += more.broadcasts;
    node_bits += more.node_bits;
    link_bits += more.link_bits;
  }
  // Of some nodes that have so many links between them.
  Traffic of(std::int64_t nodes, std::int64_t links) const {
    return {.broadcasts = broadcasts * nodes,
            .messages = broadcasts * links,
            .bits = node_bits * nodes + link_bits * links};
  }
};

struct Tally {
  Traffic traffic;
  Work work;
  Fates fates;
  // Each is empty unless it is recorded.
  std::vector<Traffic> nodes;  // apart from `common`
  std::vector<Work> node_work;
  CommonTraffic common;
  bool uneven = false;  // whether there is anything in `nodes`
  Usages usages;
  std::int64_t wire_bits = 0;

  void add(NodeId node, const Traffic& more) {
    traffic += more;
    usages.add(node, {.sent = more.bits});
    if (nodes.empty()) return;
    nodes[node] += more;
    uneven = true;
  }
  void add_work(NodeId node, const Work& more) {
    work += more;
    usages.add(node, {.flops = more.flops});
    if (!node_work.empty()) node_work[node] += more;
  }
  void add_work(const WorkOfAll& more) {
    work += more.total;
    for (NodeId node = 0; node < node_work.size(); ++node) node_work[node] += more.by_node[node];
    for (NodeId node = 0; node < usages.nodes(); ++node) {
      usages.add(node, {.flops = more.by_node[node].flops});
    }
  }
  // When only these nodes have made the call.
  void add_work(const WorkOfAll& more, std::span<const NodeId> workers) {
    work += more.total;
    if (node_work.empty() && !usages.counts()) return;
    for (const NodeId node : workers) {
      if (!node_work.empty()) node_work[node] += more.by_node[node];
      usages.add(node, {.flops = more.by_node[node].flops});
    }
  }
  [[gnu::always_inline]] void prefetch(NodeId node) const {
    if (!nodes.empty()) __builtin_prefetch(&nodes[node]);
  }
  void clear() {
    traffic = {};
    work = {};
    fates = {};
    common = {};
    wire_bits = 0;
    usages.clear();
    if (std::exchange(uneven, false)) std::ranges::fill(nodes, Traffic{});
    std::ranges::fill(node_work, Work{});
  }
};

}  // namespace consensim
