// A set of edges in one flat table: with millions of them, a node-based set would take most of a
// generator's time and memory.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/random.hpp>

namespace consensim::kinds {

// The two nodes of a pair must differ; their order does not matter.
class PairSet {
 public:
  // Holds up to `capacity` pairs.
  explicit PairSet(std::size_t capacity) : slots_(std::bit_ceil(capacity + capacity / 2 + 1)) {}

  bool contains(NodeId a, NodeId b) const { return slots_[slot_of(key_of(a, b))] != 0; }

  // Whether the pair is new.
  bool insert(NodeId a, NodeId b) {
    std::uint64_t& slot = slots_[slot_of(key_of(a, b))];
    const bool is_new = slot == 0;
    slot = key_of(a, b);
    return is_new;
  }

 private:
  static std::uint64_t key_of(NodeId a, NodeId b) {
    return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
  }

  std::size_t slot_of(std::uint64_t key) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = Stream().bits(key) & mask;
    while (slots_[slot] != 0 && slots_[slot] != key) slot = (slot + 1) & mask;
    return slot;
  }

  std::vector<std::uint64_t> slots_;  // 0 where empty
};

}  // namespace consensim::kinds
