// The nodes' states, as those who measure them see them.
#pragma once

#include <algorithm>
#include <cstddef>

#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/prefetch.hpp>

namespace consensim {

// Each node's state is `stride` numbers from the last, and starts with its estimate.
struct States {
  const double* data = nullptr;
  std::size_t stride = 0;

  const double* operator[](NodeId node) const { return data + node * stride; }
};

// The first numbers of each node's state, as they were at a moment of its own. By the time that an
// iteration is judged, the node itself may have moved on.
class Snapshot {
 public:
  Snapshot() = default;
  Snapshot(NodeId nodes, int size) : rows_(nodes, size) {}

  void take(NodeId node, States live) { std::copy_n(live[node], rows_.stride(), rows_.data(node)); }
  void take_all(States live) {
    for (NodeId node = 0; node < rows_.count(); ++node) take(node, live);
  }
  [[gnu::always_inline]] void prefetch(NodeId node) const { prefetch_row(rows_, node); }
  States states() const { return {rows_.data(), rows_.stride()}; }

 private:
  Rows rows_;
};

}  // namespace consensim
