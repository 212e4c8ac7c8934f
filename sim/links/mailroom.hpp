// Between the nodes of a round method and the transport: makes their calls on what they have heard,
// and posts what they send.
#pragma once

#include <consensim/sim/links/inboxes.hpp>
#include <consensim/sim/links/transport.hpp>

namespace consensim {

class Mailroom {
 public:
  Mailroom(const Topology& topology, RoundNodes& nodes, Transport& transport)
      : nodes_(nodes),
        transport_(transport),
        inboxes_(topology, nodes.traits(), transport.parcels()) {}

  Inboxes& inboxes() { return inboxes_; }

  // These two are for the nodes from `first` to before `last`.
  Work compute(NodeId first, NodeId last, const Exchange& exchange) {
    if (nodes_.traits().turns) nodes_.listen(first, last, inboxes_.heard());
    return nodes_.compute(first, last, exchange);
  }
  Work absorb(NodeId first, NodeId last, const Exchange& exchange) {
    const Work work = nodes_.listen_and_absorb(first, last, inboxes_.heard(), exchange);
    inboxes_.mark_read(first, last);
    return work;
  }
  Work restart(NodeId node) {
    inboxes_.forget(node);
    return nodes_.restart(node);
  }

  // Sends what the node computed, with beacons in place of silence if `beacons`.
  [[gnu::flatten]] void post(NodeId node, const Exchange& exchange, bool beacons, Time now,
                             Tally& tally) {
    const Timetable& timetable = nodes_.timetable();
    const std::uint64_t draw = timetable.draw(exchange, timetable.turn_of(node));
    if (nodes_.outbox().sent(node)) tally.add(node, {.broadcasts = 1});
    Parcels& parcels = transport_.parcels();
    nodes_.outbox().for_each_transmission(
        node, beacons, [&](LinkSet links, std::int64_t payload, const double* values) {
          const ParcelLabel label{exchange.iteration, exchange.serial, draw, payload};
          const ParcelId parcel = payload < 0 ? parcels.make(label) : parcels.make(label, values);
          transport_.send(node, links, parcel, now, tally);
        });
  }

 private:
  RoundNodes& nodes_;
  Transport& transport_;
  Inboxes inboxes_;
};

}  // namespace consensim
