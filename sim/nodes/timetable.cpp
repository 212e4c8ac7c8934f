#include <consensim/sim/nodes/link_set.hpp>
#include <consensim/sim/nodes/timetable.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {

Timetable::Timetable(const Setup& setup, const detail::RoundBehaviour& behaviour,
                     detail::Stage& stage)
    : topology_(setup.topology),
      traits_(setup.method.rounds),
      behaviour_(behaviour),
      mixing_(setup.mixing()),
      varies_(traits_.scheduled || topology_.changes()) {
  if (traits_.turns) colours_ = greedy_colours(topology_);
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    if (turn_of(node) >= turns_.size()) turns_.resize(turn_of(node) + 1);
    turns_[turn_of(node)].push_back(node);
  }
  if (!traits_.scheduled && topology_.plain()) return;
  due_to_.resize(topology_.links());
  due_from_.resize(topology_.links());
  stage.due_to = due_to_.data();
  stage.due_from = due_from_.data();
  if (topology_.plain()) return;
  graphs_.emplace(topology_, setup.noise("activation"));
  if (mixing_ != Mixing::unit) {
    weights_.resize(topology_.links());
    stage.weights = weights_.data();
  }
  mark_graph(0, topology_.nodes(), (*graphs_)[0]);
}

NodeId Timetable::expected(NodeId node) const {
  return LinkSet{topology_.first_link(node), topology_.first_link(node + 1),
                 due_from_.empty() ? nullptr : due_from_.data()}
      .size();
}

int Timetable::exchanges_in(std::int64_t iteration) const {
  const int count = behaviour_.exchanges(iteration);
  if (count < 1) detail::misuse("an iteration has at least one exchange");
  if (working_ < 0 || working_ >= count) detail::misuse("an iteration lacks its working exchange");
  return count;
}

void Timetable::mark_links(NodeId first, NodeId last, const Exchange& exchange) {
  if (graphs_)
    mark_graph(first, last, (*graphs_)[std::max<std::int64_t>(exchange.iteration - 1, 0)]);
  if (!traits_.scheduled) return;
  const auto mark = [&](std::uint8_t& due, NodeId from, NodeId to) {
    const bool exists = !graphs_ || due != 0;
    due = exists && behaviour_.due({exchange.iteration, exchange.index, from, to}) ? 1 : 0;
  };
  for (NodeId node = first; node < last; ++node) {
    for (LinkId link = topology_.first_link(node); link < topology_.first_link(node + 1); ++link) {
      mark(due_to_[link], node, topology_.receiver(link));
      mark(due_from_[link], topology_.receiver(link), node);
    }
  }
}

void Timetable::mark_graph(NodeId first, NodeId last, const IterationGraph& graph) {
  const LinkId start = topology_.first_link(first);
  const LinkId count = topology_.first_link(last) - start;
  std::copy_n(&graph.to[start], count, &due_to_[start]);
  std::copy_n(&graph.from[start], count, &due_from_[start]);
  for (NodeId node = first; !weights_.empty() && node < last; ++node) {
    for (LinkId link = topology_.first_link(node); link < topology_.first_link(node + 1); ++link) {
      const NodeId other = graph.degrees[topology_.receiver(link)];
      weights_[link] = due_from_[link] == 0 ? 0
                                            : weight_by_degrees(mixing_, graph.degrees[node], other,
                                                                graph.largest_degree);
    }
  }
}

}  // namespace consensim
