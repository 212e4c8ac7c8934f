// Between the nodes of a round method and the transport: posts what they send, and keeps the last
// value that each has heard from each neighbour.
#pragma once

#include <utility>
#include <vector>

#include <consensim/sim/links/transport.hpp>
#include <consensim/sim/nodes/round_nodes.hpp>

namespace consensim {

class Mailroom {
 public:
  Mailroom(const Topology& topology, RoundNodes& nodes, Transport& transport);

  // The node's two calls, on what it has heard.
  Work compute(NodeId node, const Exchange& exchange) {
    if (nodes_.traits().turns) listen(node);
    return nodes_.compute(node, node + 1, exchange);
  }
  Work absorb(NodeId node, const Exchange& exchange);

  // Sends what the node computed, with beacons in place of silence if `beacons`.
  void post(NodeId node, const Exchange& exchange, bool beacons, Time now, Tally& tally);
  // Takes over a parcel that came to `inbox`, the receiver's link to the sender. A beacon changes
  // nothing, nor does a message older than the last one taken.
  void take(LinkId inbox, ParcelId parcel) {
    const Label& label = parcels_.label(parcel);
    ParcelId& heard = heard_[inbox];
    if (label.beacon() || label.serial < parcels_.label(heard).serial)
      return parcels_.release(parcel);
    if (adds_changes_) parcel = add_change(heard, parcel);
    parcels_.release(std::exchange(heard, parcel));
    if (!fresh_.empty()) fresh_[inbox] = 1;
  }

  // The iteration of the stalest value that any node holds.
  std::int64_t oldest_heard() const;

 private:
  ParcelId add_change(ParcelId value, ParcelId change);
  void listen(NodeId node) {
    nodes_.listen(node, node + 1, {parcels_.values().data(), heard_.data(), fresh_.data()});
  }

  const Topology& topology_;
  RoundNodes& nodes_;
  Transport& transport_;
  Parcels& parcels_;
  bool adds_changes_;
  std::vector<ParcelId> heard_;      // by inbox
  std::vector<std::uint8_t> fresh_;  // by inbox, for methods that read one by one
};

}  // namespace consensim
