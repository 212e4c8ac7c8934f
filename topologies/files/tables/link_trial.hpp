// How much like a graph a reading of a table is. Wrong readings seldom give a simple, connected
// one.
#pragma once

#include <bit>
#include <cstdint>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include <consensim/core/numbers/random.hpp>
#include <consensim/topologies/files/builder/node_ids.hpp>

namespace consensim {

// Whether each of a set of links has its reverse, with the same value, without keeping them.
class Symmetry {
 public:
  void add(std::uint64_t from, std::uint64_t to, double value = 0) {
    const Stream hashes(std::bit_cast<std::uint64_t>(value));
    balance_ += hashes.bits(from << 32 ^ to) - hashes.bits(to << 32 ^ from);
  }
  bool holds() const { return balance_ == 0; }

 private:
  std::uint64_t balance_ = 0;
};

class LinkTrial {
 public:
  void add(std::string_view from, std::string_view to);

  // Whether some node is at the start of one link and the end of another.
  bool ends_overlap() const { return ends_overlap_; }
  bool has_fractions() const { return has_fractions_; }
  bool has_repeats() const { return has_repeats_; }
  bool has_reverses() const { return has_reverses_; }
  // No end is missing or a fraction, and no link is a self-loop or is given twice the same way.
  bool is_simple() const { return !has_flaws_ && !has_fractions_ && !has_repeats_; }
  bool is_connected() const { return joins_ + 1 == ids_.size(); }

  bool operator==(const LinkTrial& other) const;

 private:
  NodeId node_of(std::string_view cell);
  NodeId root_of(NodeId node);

  NodeIds ids_;
  std::set<std::pair<NodeId, NodeId>> links_;
  std::vector<NodeId> parents_;
  std::vector<bool> starts_;
  std::vector<bool> ends_;
  NodeId joins_ = 0;
  bool ends_overlap_ = false;
  bool has_flaws_ = false;
  bool has_fractions_ = false;
  bool has_repeats_ = false;
  bool has_reverses_ = false;
};

}  // namespace consensim
