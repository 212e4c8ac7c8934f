// What the rounds on the event scheduler share, whether a barrier, a deadline or its own neighbours
// tell a node when to go on.
#pragma once

#include <vector>

#include <consensim/sim/engine/event_world.hpp>
#include <consensim/sim/links/mailroom.hpp>
#include <consensim/sim/measure/monitor.hpp>
#include <consensim/sim/measure/recurrence.hpp>

namespace consensim {

class EventRounds {
 protected:
  EventRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network,
              TallyOf tally_of)
      : topology(setup.topology),
        nodes(setup, behaviour, /*work_by_node=*/true),
        timetable(nodes.timetable()),
        world(setup, network, std::move(tally_of)),
        mailroom(topology, nodes, world.transport),
        gauge(setup),
        recurrence(topology.nodes()),
        monitor(setup, network, nodes.states(), gauge.read(nodes.states())),
        free_(topology.nodes()) {}

  // The work of `start` belongs to the first iteration.
  void charge_start(Tally& tally) {
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      charge(node, timetable.first(), nodes.start_work().by_node[node], tally);
    }
  }

  // After the node's call of compute: when its time will have passed.
  Time time_compute(NodeId node, const Exchange& exchange, Time now, Tally& tally) {
    Time& free = free_[node] = std::max(free_[node], now);
    if (exchange.takes_compute() && !nodes.outbox().idle(node)) {
      const std::uint64_t draw = timetable.draw(exchange, timetable.turn_of(node));
      free = world.compute(node, exchange.iteration, draw, free);
    }
    return charge(node, exchange, nodes.last_work(node), tally);
  }

  // The same after its call of absorb.
  Time time_absorb(NodeId node, const Exchange& exchange, Time now, Tally& tally) {
    free_[node] = now;
    return charge(node, exchange, nodes.last_work(node), tally);
  }

  // If the node is back without its state, it starts again. Returns whether it did.
  bool restart_if_lost(NodeId node, const Exchange& exchange, Time now, Tally& tally) {
    if (!world.crashes.restarts(node, now)) return false;
    free_[node] = now;
    charge(node, exchange, mailroom.restart(node), tally);
    return true;
  }

  Snapshot new_snapshot() const { return {topology.nodes(), nodes.watched()}; }

  RunResult take_result() {
    RunResult result = monitor.take_result();
    result.timeline = world.timeline.take();
    return result;
  }

  const Topology& topology;
  RoundNodes nodes;
  const Timetable& timetable;
  EventWorld world;
  Mailroom mailroom;
  Gauge gauge;
  Recurrence recurrence;
  Monitor monitor;

 private:
  Time charge(NodeId node, const Exchange& exchange, const Work& work, Tally& tally) {
    tally.add_work(node, work);
    return free_[node] = world.work(node, exchange.iteration, work, free_[node]);
  }

  std::vector<Time> free_;  // by node: when its last call ends
};

}  // namespace consensim
