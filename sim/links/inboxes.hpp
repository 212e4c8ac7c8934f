// The last value that each node of a round method has heard from each neighbour. An inbox is the
// receiver's own link to the sender.
#pragma once

#include <utility>
#include <vector>

#include <consensim/sim/links/parcels.hpp>
#include <consensim/sim/nodes/round_nodes.hpp>

namespace consensim {

class Inboxes {
 public:
  // Parcel 0 must be held once for each link.
  Inboxes(const Topology& topology, const RoundTraits& traits, Parcels& parcels);

  // Takes over a parcel. A value older than the last one taken changes nothing.
  void take(LinkId inbox, ParcelId parcel) {
    const bool overtaken = parcels_.label(parcel).serial < parcels_.label(heard_[inbox]).serial;
    if (overtaken && messages_ != Messages::shares) return parcels_.release(parcel);
    take_newest(inbox, parcel);
  }
  // The same for one that cannot be older. A beacon changes nothing either.
  [[gnu::always_inline]] void take_newest(LinkId inbox, ParcelId parcel) {
    if (parcels_.label(parcel).beacon()) return parcels_.release(parcel);
    ParcelId& heard = heard_[inbox];
    if (messages_ == Messages::changes || (messages_ == Messages::shares && fresh_[inbox] > 0)) {
      parcel = add(heard, parcel);
    }
    parcels_.release(std::exchange(heard, parcel));
    if (!fresh_.empty()) ++fresh_[inbox];
  }
  // Valid until the next parcel is made.
  Heard heard() const { return {parcels_.values().data(), heard_.data(), fresh_.data()}; }
  // After the nodes from `first` to before `last` have absorbed.
  void mark_read(NodeId first, NodeId last) {
    if (fresh_.empty()) return;
    std::fill(fresh_.begin() + topology_.first_link(first),
              fresh_.begin() + topology_.first_link(last), 0);
  }
  // As if the node had heard nothing.
  void forget(NodeId node);

  // The iteration of the stalest value that any node holds.
  std::int64_t oldest_heard() const;

 private:
  ParcelId add(ParcelId value, ParcelId more);

  const Topology& topology_;
  Parcels& parcels_;
  Messages messages_;
  std::vector<ParcelId> heard_;
  std::vector<std::uint32_t> fresh_;  // empty unless the method tells new messages from old
};

}  // namespace consensim
