// What every round method has on the event scheduler, whatever its synchronisation.
#pragma once

#include <consensim/sim/links/mailroom.hpp>

namespace consensim {

struct EventRounds {
  EventRounds(const Setup& setup, detail::RoundBehaviour& behaviour, const Network& network)
      : topology(setup.topology),
        nodes(setup, behaviour),
        transport(setup, network, nodes.message_size()),
        mailroom(topology, nodes, transport),
        gauge(setup),
        recurrence(topology.nodes()),
        meter(setup, nodes.states(), gauge.read(nodes.states())) {}

  // Room for each node's state as it finished an iteration. By the time that the iteration is
  // judged, the node itself may have moved on.
  Rows new_snapshot() const { return {topology.nodes(), nodes.watched()}; }
  void snap(NodeId node, Rows& snapshot) const {
    std::copy_n(nodes.states()[node], snapshot.stride(), snapshot.data(node));
  }

  RunResult take_result() {
    RunResult result = meter.take_result();
    result.timeline = transport.take_timeline();
    return result;
  }

  const Topology& topology;
  RoundNodes nodes;
  Transport transport;
  Mailroom mailroom;
  Gauge gauge;
  Recurrence recurrence;
  Meter meter;
};

}  // namespace consensim
