// What nodes do that costs energy. It is counted in whole numbers, and priced only when it is read.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/time.hpp>

namespace consensim {

struct Watts {
  double transmit = 0;
  double listen = 0;
  double sleep = 0;
};

struct EnergyPrices {
  double send = 0;  // joules for a bit
  double receive = 0;
  double flop = 0;
  Watts watts;
};

struct Usage {
  std::int64_t sent = 0;  // bits
  std::int64_t received = 0;
  std::int64_t flops = 0;
  Time transmit = 0;
  // How much longer it has listened than an idle node would have by `until`. It may be negative.
  Time listen = 0;
  Time until = 0;

  void operator+=(const Usage& more) {
    sent += more.sent;
    received += more.received;
    flops += more.flops;
    transmit += more.transmit;
    listen += more.listen;
    until = std::max(until, more.until);
  }
};

// By node. A token's visit concerns few of them, so it keeps a list of those.
class Usages {
 public:
  // Of no nodes where energy has no price.
  Usages() = default;
  explicit Usages(NodeId nodes) : usages_(nodes), listed_(nodes) {}

  bool counts() const { return !usages_.empty(); }
  NodeId nodes() const { return static_cast<NodeId>(usages_.size()); }
  const Usage& operator[](NodeId node) const { return usages_[node]; }
  std::span<const NodeId> users() const { return users_; }

  [[gnu::always_inline]] void add(NodeId node, const Usage& more) {
    if (!counts()) return;
    if (listed_[node] == 0) list(node);
    usages_[node] += more;
  }
  void clear() {
    for (const NodeId node : users_) {
      usages_[node] = {};
      listed_[node] = 0;
    }
    users_.clear();
  }

 private:
  [[gnu::noinline]] void list(NodeId node) {
    listed_[node] = 1;
    users_.push_back(node);
  }

  std::vector<Usage> usages_;
  std::vector<std::uint8_t> listed_;
  std::vector<NodeId> users_;
};

}  // namespace consensim
