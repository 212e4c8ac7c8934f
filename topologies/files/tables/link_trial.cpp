#include <consensim/topologies/files/tables/graph_cells.hpp>
#include <consensim/topologies/files/tables/link_trial.hpp>

namespace consensim {

NodeId LinkTrial::node_of(std::string_view cell) {
  std::string room;
  const NodeId node = ids_.add(node_id_in(cell, room));
  if (node == parents_.size()) {
    parents_.push_back(node);
    starts_.push_back(false);
    ends_.push_back(false);
  }
  has_flaws_ = has_flaws_ || cell.empty();
  has_fractions_ = has_fractions_ || is_fraction(cell);
  return node;
}

NodeId LinkTrial::root_of(NodeId node) {
  while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
  return node;
}

void LinkTrial::add(std::string_view from, std::string_view to) {
  const NodeId first = node_of(from);
  const NodeId second = node_of(to);
  if (first == second) {
    has_flaws_ = true;
    return;
  }
  starts_[first] = ends_[second] = true;
  ends_overlap_ = ends_overlap_ || ends_[first] || starts_[second];
  has_reverses_ = has_reverses_ || links_.contains({second, first});
  if (!links_.emplace(first, second).second) has_repeats_ = true;
  const NodeId root = root_of(first);
  const NodeId other = root_of(second);
  if (root != other) ++joins_;
  parents_[root] = other;
}

bool LinkTrial::operator==(const LinkTrial& other) const {
  if (links_ != other.links_ || ids_.size() != other.ids_.size()) return false;
  for (NodeId node = 0; node < ids_.size(); ++node) {
    if (ids_[node] != other.ids_[node]) return false;
  }
  return true;
}

}  // namespace consensim
