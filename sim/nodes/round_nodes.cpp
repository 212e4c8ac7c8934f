#include <consensim/sim/nodes/round_nodes.hpp>

namespace consensim {

RoundNodes::RoundNodes(const Setup& setup, detail::RoundBehaviour& behaviour, bool work_by_node)
    : traits_(setup.method.rounds),
      behaviour_(behaviour),
      population_(setup, work_by_node),
      timetable_(setup, behaviour, population_.stage()),
      outbox_(setup, population_.stage()),
      sums_(traits_.one_by_one ? 0 : setup.topology.nodes(), outbox_.values().dimension()),
      gather_(choose_gather(setup, sums_.dimension())),
      watched_(setup.size_of(traits_.lattice ? setup.method.layout.state : detail::RowShape{1})) {
  if (holder_ >= setup.topology.nodes()) detail::misuse("the holder must be one of the nodes");
  population_.stage().sums = sums_.data();
  start_work_ = behaviour.start(population_.stage(), 0, setup.topology.nodes());
}

Work RoundNodes::restart(NodeId node) {
  population_.clear(node);
  outbox_.clear(node);
  if (!traits_.one_by_one) sums_[node].set_zero();
  return behaviour_.start(population_.stage(), node, node + 1);
}

void RoundNodes::listen(NodeId first, NodeId last, const Heard& heard) {
  detail::Stage& stage = population_.stage();
  stage.messages = heard.messages;
  stage.heard = heard.rows;
  stage.fresh = heard.fresh;
  if (!traits_.one_by_one) gather_(stage, sums_.data(), sums_.dimension(), first, last);
}

}  // namespace consensim
