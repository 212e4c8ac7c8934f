// What has been sent and computed since the last iteration ended.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <consensim/sim/result.hpp>

namespace consensim {

// The work of one call for every node.
struct WorkOfAll {
  Work total;
  std::span<const Work> by_node;  // empty unless it is priced or recorded
};

struct Tally {
  Traffic traffic;
  Work work;
  Fates fates;
  // Each is empty unless it is recorded.
  std::vector<Traffic> nodes;
  std::vector<Work> node_work;

  void add(NodeId node, const Traffic& more) {
    traffic += more;
    if (!nodes.empty()) nodes[node] += more;
  }
  void add_work(NodeId node, const Work& more) {
    work += more;
    if (!node_work.empty()) node_work[node] += more;
  }
  void add_work(const WorkOfAll& more) {
    work += more.total;
    for (NodeId node = 0; node < node_work.size(); ++node) node_work[node] += more.by_node[node];
  }
  // When only these nodes have made the call.
  void add_work(const WorkOfAll& more, std::span<const NodeId> workers) {
    work += more.total;
    if (node_work.empty()) return;
    for (const NodeId node : workers) node_work[node] += more.by_node[node];
  }
  void clear() {
    traffic = {};
    work = {};
    fates = {};
    if (nodes.empty()) return;
    std::ranges::fill(nodes, Traffic{});
    std::ranges::fill(node_work, Work{});
  }
};

}  // namespace consensim
