// Between the nodes of a round method and the transport: posts what they send, and keeps the last
// value that each has heard from each neighbour.
#pragma once

#include <vector>

#include <consensim/sim/links/transport.hpp>
#include <consensim/sim/nodes/population.hpp>

namespace consensim {

class Mailroom {
 public:
  Mailroom(const Topology& topology, RoundNodes& nodes, Transport& transport);

  // Computes now, and schedules the `computed` event for when the node's compute time has passed.
  void begin_update(NodeId node, std::int64_t iteration, Time now);
  // Sends what the node computed. A silent node sends a beacon if `beacons`.
  void post(NodeId node, std::int64_t iteration, bool beacons, Time now, Tally& tally);
  // Takes over a parcel that came to `inbox`, the receiver's link to the sender. A beacon changes
  // nothing, nor does a message older than the last one taken.
  void take(LinkId inbox, ParcelId parcel);
  void absorb(NodeId node, std::int64_t iteration);

  // The iteration of the stalest value that any node holds.
  std::int64_t oldest_heard() const;

 private:
  void listen(NodeId node) {
    nodes_.listen(node, node + 1, {parcels_.values().data(), heard_.data(), fresh_.data()});
  }

  const Topology& topology_;
  RoundNodes& nodes_;
  Transport& transport_;
  Parcels& parcels_;
  std::vector<ParcelId> heard_;      // by inbox
  std::vector<std::uint8_t> fresh_;  // by inbox, for methods that read one by one
};

}  // namespace consensim
