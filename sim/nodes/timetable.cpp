#include <consensim/sim/links/link_set.hpp>
#include <consensim/sim/nodes/timetable.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {

Timetable::Timetable(const Setup& setup, const detail::RoundBehaviour& behaviour,
                     detail::Stage& stage)
    : topology_(setup.topology), traits_(setup.method.rounds), behaviour_(behaviour) {
  if (traits_.turns) colours_ = greedy_colours(topology_);
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    if (turn_of(node) >= turns_.size()) turns_.resize(turn_of(node) + 1);
    turns_[turn_of(node)].push_back(node);
  }
  if (!traits_.scheduled) return;
  due_to_.resize(topology_.links());
  due_from_.resize(topology_.links());
  stage.due_to = due_to_.data();
  stage.due_from = due_from_.data();
}

NodeId Timetable::expected(NodeId node) const {
  return LinkSet{topology_.first_link(node), topology_.first_link(node + 1),
                 due_from_.empty() ? nullptr : due_from_.data()}
      .size();
}

int Timetable::exchanges_in(std::int64_t iteration) const {
  const int count = behaviour_.exchanges(iteration);
  if (count < 1) detail::misuse("an iteration has at least one exchange");
  return count;
}

void Timetable::mark_links(NodeId first, NodeId last, const Exchange& exchange) {
  for (NodeId node = first; node < last; ++node) {
    for (LinkId link = topology_.first_link(node); link < topology_.first_link(node + 1); ++link) {
      const NodeId other = topology_.receiver(link);
      due_to_[link] = behaviour_.due({exchange.iteration, exchange.index, node, other}) ? 1 : 0;
      due_from_[link] = behaviour_.due({exchange.iteration, exchange.index, other, node}) ? 1 : 0;
    }
  }
}

}  // namespace consensim
