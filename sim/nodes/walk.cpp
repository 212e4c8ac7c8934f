#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/sim/method/token.hpp>
#include <consensim/sim/nodes/walk.hpp>

namespace consensim {

Parameter detail::walk_parameter() {
  const Type listed = types::list(types::integer(0, limits::nodes));
  return parameter("walk", types::either({types::choice({"metropolis", "uniform"}), listed}),
                   "The token's route. From node 0, \"metropolis\" goes to a neighbour with chance "
                   "1 / (the larger degree) or else stays, and \"uniform\" to any neighbour alike, "
                   "as both do on a directed graph. "
                   "A list of nodes is followed and repeated.")
      .or_else("metropolis");
}

Walk::Walk(const Settings& walk, const Topology& topology, Stream stream)
    : topology_(topology), random_(stream) {
  if (walk.value().is_text()) {
    metropolis_ = walk.text() == "metropolis";
    return;
  }
  for (const Settings& item : walk.items()) {
    if (item.integer() >= topology.nodes()) {
      item.refuse(fmt::format("nodes are numbered from 0 to {}", topology.nodes() - 1));
    }
    listed_.push_back({static_cast<NodeId>(item.integer())});
  }
  for (std::size_t i = 0; i < listed_.size(); ++i) {
    const bool wraps = i + 1 == listed_.size();
    const NodeId from = listed_[i].node;
    const NodeId to = listed_[wraps ? 0 : i + 1].node;
    if (from == to) continue;
    const std::optional<LinkId> link = topology.find_link(from, to);
    if (!link) {
      walk.refuse(fmt::format("it steps from node {} to node {}{}, which are not neighbours", from,
                              to, wraps ? " as it repeats" : ""));
    }
    if (!topology.usable(*link)) {
      walk.refuse(fmt::format("it steps from node {} to node {}{}, against the link's direction",
                              from, to, wraps ? " as it repeats" : ""));
    }
    listed_[i].link = *link;
  }
}

// Metropolis's correction needs a way back, so both rules take any outgoing link alike.
Hop Walk::next_along_directions() {
  const NodeId node = holder_;
  LinkId link = 0;
  do {
    link = topology_.first_link(node) + static_cast<LinkId>(random_.below(topology_.degree(node)));
  } while (!topology_.usable(link));
  holder_ = topology_.receiver(link);
  return {node, link};
}

}  // namespace consensim
