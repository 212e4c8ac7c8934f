// Under `local`, the parcels of exchanges that their receivers have not yet finished.
//
// Each inbox is a ring of slots, indexed by the serial of the exchange. Neighbours that wait for
// each other are at most one exchange apart, so two slots do unless a schedule lets one run ahead.
#pragma once

#include <utility>
#include <vector>

#include <consensim/sim/links/parcels.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

class EarlyMail {
 public:
  EarlyMail(const Topology& topology, const Parcels& parcels)
      : topology_(topology),
        parcels_(parcels),
        slots_(topology.links() * depth_, none),
        counts_(topology.nodes() * depth_) {}

  // `current` is the serial that the node has reached. Returns how many parcels of this one's
  // exchange it now has.
  NodeId put(NodeId node, LinkId inbox, ParcelId parcel, std::int64_t current) {
    const std::int64_t serial = parcels_.label(parcel).serial;
    while (static_cast<std::size_t>(serial - current) >= depth_) deepen();
    return file(node, inbox, parcel, serial);
  }
  // How many have come, those that were handed over included.
  NodeId count(NodeId node, std::int64_t serial) const { return counts_[slot(node, serial)]; }

  // Calls take(inbox, parcel) for those that are there.
  template <class Take>
  void hand_over(NodeId node, std::int64_t serial, Take take) {
    const LinkId last = topology_.first_link(node + 1);
    for (LinkId inbox = topology_.first_link(node); inbox < last; ++inbox) {
      const ParcelId parcel = std::exchange(slots_[slot(inbox, serial)], none);
      if (parcel != none) take(inbox, parcel);
    }
  }
  void forget(NodeId node, std::int64_t serial) { counts_[slot(node, serial)] = 0; }

 private:
  static constexpr ParcelId none = ~ParcelId{0};

  std::size_t slot(std::size_t owner, std::int64_t serial) const {
    return owner * depth_ + (serial & (depth_ - 1));
  }
  NodeId file(NodeId node, LinkId inbox, ParcelId parcel, std::int64_t serial) {
    slots_[slot(inbox, serial)] = parcel;
    return ++counts_[slot(node, serial)];
  }
  void deepen();

  const Topology& topology_;
  const Parcels& parcels_;
  std::size_t depth_ = 2;  // a power of two
  std::vector<ParcelId> slots_;
  std::vector<NodeId> counts_;
};

}  // namespace consensim
