#include <consensim/sim/nodes/round_nodes.hpp>

namespace consensim {
namespace {

// Asking for all of a batch's messages at once lets their trips from memory overlap.
[[gnu::always_inline]] inline void prefetch_heard(const detail::Stage& stage, const Rows& sent,
                                                  NodeId first, NodeId last) {
  constexpr std::size_t cached_numbers = 1 << 17;
  if (stage.messages != sent.data() || sent.count() * sent.stride() <= cached_numbers) return;
  for (LinkId link = stage.offsets[first]; link < stage.offsets[last]; ++link) {
    __builtin_prefetch(sent.data(stage.heard[link]));
  }
}

}  // namespace

RoundNodes::RoundNodes(const Setup& setup, detail::RoundBehaviour& behaviour, bool work_by_node)
    : traits_(setup.method.rounds),
      behaviour_(behaviour),
      population_(setup, work_by_node),
      timetable_(setup, behaviour, population_.stage()),
      outbox_(setup, population_.stage()),
      sums_(traits_.one_by_one ? 0 : setup.topology.nodes(), outbox_.values().dimension()),
      gather_(choose_gather(setup, sums_.dimension())),
      watched_(setup.size_of(traits_.lattice ? setup.method.layout.state : detail::RowShape{1})),
      crew_(setup, {behaviour, population_.stage()}) {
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
  point_to(heard);
  add_up(population_.stage(), first, last);
}

Work RoundNodes::listen_and_compute(std::span<const NodeId> workers, const Heard& heard,
                                    const Exchange& exchange) {
  point_to(heard);
  const auto job = [&](const Crew::Hand& hand, NodeId from, NodeId to) {
    Work work;
    for (const NodeId node : workers.subspan(from, to - from)) {
      add_up(hand.stage, node, node + 1);
      timetable_.look_up(node, node + 1, exchange);
      outbox_.open(node, node + 1);
      work += hand.behaviour.compute(hand.stage, node, node + 1, exchange);
      outbox_.seal(node, node + 1);
    }
    return work;
  };
  const auto count = static_cast<NodeId>(workers.size());
  // Looking up a graph that changes is for one thread only.
  return timetable_.all_always_due() ? crew_.share(computing_, 0, count, job)
                                     : job(crew_.own(), 0, count);
}

Work RoundNodes::listen_and_absorb(NodeId first, NodeId last, const Heard& heard,
                                   const Exchange& exchange) {
  point_to(heard);
  return crew_.share(absorbing_, first, last, [&](const Crew::Hand& hand, NodeId from, NodeId to) {
    Work work;
    for (; from < to; from += absorbed_together) {
      const NodeId end = std::min(from + absorbed_together, to);
      prefetch_heard(hand.stage, outbox_.values(), from, end);
      add_up(hand.stage, from, end);
      work += hand.behaviour.absorb(hand.stage, from, end, exchange);
    }
    return work;
  });
}

void RoundNodes::point_to(const Heard& heard) {
  detail::Stage& stage = population_.stage();
  stage.messages = heard.messages;
  stage.heard = heard.rows;
  stage.fresh = heard.fresh;
}

void RoundNodes::add_up(const detail::Stage& stage, NodeId first, NodeId last) {
  if (!traits_.one_by_one) gather_(stage, sums_.data(), sums_.dimension(), first, last);
}

}  // namespace consensim
