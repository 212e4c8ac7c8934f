#include <consensim/sim/links/inboxes.hpp>

namespace consensim {

Inboxes::Inboxes(const Topology& topology, const RoundTraits& traits, Parcels& parcels)
    : topology_(topology),
      parcels_(parcels),
      messages_(traits.messages),
      heard_(topology.links()),
      fresh_(counts_fresh(traits) ? topology.links() : 0) {}

// Each link needs a sum of its own, since each may have lost other messages.
ParcelId Inboxes::add(ParcelId value, ParcelId more) {
  const ParcelId sum = parcels_.make(ParcelLabel(parcels_.label(more)));
  Rows& values = parcels_.values();
  values[sum] = values[value] + values[more];
  parcels_.release(more);
  return sum;
}

void Inboxes::forget(NodeId node) {
  parcels_.hold(0, topology_.degree(node));
  for (LinkId inbox = topology_.first_link(node); inbox < topology_.first_link(node + 1); ++inbox) {
    parcels_.release(std::exchange(heard_[inbox], 0));
  }
  mark_read(node, node + 1);
}

std::int64_t Inboxes::oldest_heard() const {
  std::int64_t oldest = unlimited;
  for (const ParcelId parcel : heard_) oldest = std::min(oldest, parcels_.label(parcel).iteration);
  return oldest;
}

}  // namespace consensim
