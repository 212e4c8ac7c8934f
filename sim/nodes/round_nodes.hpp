// The nodes of a round method. Every route through the engine calls the same arithmetic in the same
// order for each node, so iterates agree to the bit.
#pragma once

#include <span>

#include <consensim/sim/nodes/crew.hpp>
#include <consensim/sim/nodes/neighbour_sums.hpp>
#include <consensim/sim/nodes/outbox.hpp>
#include <consensim/sim/nodes/population.hpp>
#include <consensim/sim/nodes/timetable.hpp>

namespace consensim {

// Where the last value from each neighbour is.
struct Heard {
  const double* messages = nullptr;
  const std::uint32_t* rows = nullptr;   // by the receiver's own link to that neighbour
  const std::uint32_t* fresh = nullptr;  // the same: how many have come since the last absorb
};

inline bool counts_fresh(const RoundTraits& traits) {
  return traits.one_by_one || traits.messages == Messages::shares;
}

class RoundNodes {
 public:
  // Calls the method's `start`.
  RoundNodes(const Setup& setup, detail::RoundBehaviour& behaviour, bool work_by_node);

  const RoundTraits& traits() const { return traits_; }
  const Timetable& timetable() const { return timetable_; }
  const Outbox& outbox() const { return outbox_; }
  States states() const { return population_.states(); }
  // The estimates that are judged, given the nodes' own.
  States judged(States own) const { return holder_ ? States{own[*holder_], 0} : own; }
  // How many numbers of a node's state are needed to judge an iteration.
  int watched() const { return watched_; }

  // Valid until the first compute.
  WorkOfAll start_work() const { return work(start_work_); }
  WorkOfAll work(const Work& total) const { return population_.work(total); }
  // Of the node's last call; needs `work_by_node`.
  const Work& last_work(NodeId node) const { return work({}).by_node[node]; }

  // Each of these is for the nodes from `first` to before `last`. `listen` takes in what has been
  // heard and must come before `absorb`, and before `compute` for a method with turns.
  void listen(NodeId first, NodeId last, const Heard& heard);
  Work compute(NodeId first, NodeId last, const Exchange& exchange) {
    timetable_.look_up(first, last, exchange);
    outbox_.open(first, last);
    const Work work =
        crew_.share(computing_, first, last, [&](const Crew::Hand& hand, NodeId from, NodeId to) {
          return hand.behaviour.compute(hand.stage, from, to, exchange);
        });
    outbox_.seal(first, last);
    return work;
  }
  Work absorb(NodeId first, NodeId last, const Exchange& exchange) {
    return behaviour_.absorb(population_.stage(), first, last, exchange);
  }

  // These two listen as well. The `workers` are those of one turn.
  Work listen_and_compute(std::span<const NodeId> workers, const Heard& heard,
                          const Exchange& exchange);
  Work listen_and_absorb(NodeId first, NodeId last, const Heard& heard, const Exchange& exchange);

  // A hint that the node is about to absorb and compute.
  [[gnu::always_inline]] void prefetch(NodeId node) const {
    if (!outbox_.addressed()) prefetch_row(outbox_.values(), node);
    if (!traits_.one_by_one) prefetch_row(sums_, node);
    population_.prefetch(node);
  }

  // The node loses all that it kept, and starts again.
  Work restart(NodeId node);
  // From now on the method is answered by these in place of the problem's.
  void replace_costs(Costs& costs) { population_.stage().costs = &costs; }

 private:
  // So that on a large graph the sums are still in the cache when they are used.
  static constexpr NodeId absorbed_together = 128;

  void point_to(const Heard& heard);
  void add_up(const detail::Stage& stage, NodeId first, NodeId last);

  const RoundTraits& traits_;
  detail::RoundBehaviour& behaviour_;
  std::optional<NodeId> holder_ = behaviour_.holder();
  Population population_;
  Timetable timetable_;
  Outbox outbox_;
  Rows sums_;
  Gather gather_;
  int watched_;
  Work start_work_;
  Crew crew_;
  Crew::Loop computing_;
  Crew::Loop absorbing_{.batch = absorbed_together};
};

}  // namespace consensim
