#include <cmath>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/topologies/files/tables/link_trial.hpp>

namespace consensim {

std::string_view node_id_in(std::string_view cell, std::string& room) {
  const bool pointed = cell.find('.') != std::string_view::npos;
  const std::optional<double> number = pointed ? plain_number(cell) : std::nullopt;
  if (!number || *number != std::trunc(*number) || std::abs(*number) >= types::largest_integer) {
    return cell;
  }
  return room = std::to_string(static_cast<std::int64_t>(*number));
}

bool is_fraction(std::string_view cell) {
  std::string room;
  return cell.find('.') != std::string_view::npos && plain_number(cell) &&
         node_id_in(cell, room) == cell;
}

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
  if (links_ != other.links_ || nodes() != other.nodes()) return false;
  for (NodeId node = 0; node < nodes(); ++node) {
    if (ids_[node] != other.ids_[node]) return false;
  }
  return true;
}

}  // namespace consensim
