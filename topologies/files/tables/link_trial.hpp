// How much like a graph a reading of a table is. Wrong readings seldom give a simple, connected
// one.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <consensim/topologies/files/node_ids.hpp>

namespace consensim {

// NumPy and pandas write node 7 as 7.0 or 7.000e+00. `room` holds the result if it is not `cell`.
std::string_view node_id_in(std::string_view cell, std::string& room);
// A number that can be no node's id.
bool is_fraction(std::string_view cell);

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
  NodeId nodes() const { return ids_.size(); }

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
