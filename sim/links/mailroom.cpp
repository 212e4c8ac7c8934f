#include <consensim/sim/links/mailroom.hpp>

namespace consensim {

Mailroom::Mailroom(const Topology& topology, RoundNodes& nodes, Transport& transport)
    : topology_(topology),
      nodes_(nodes),
      transport_(transport),
      parcels_(transport.parcels()),
      heard_(topology.links()),
      fresh_(nodes.traits().one_by_one ? topology.links() : 0) {}

void Mailroom::begin_update(NodeId node, std::int64_t iteration, Time now) {
  if (nodes_.traits().turns) listen(node);
  nodes_.compute(node, node + 1, iteration);
  const bool idle = nodes_.outcomes()[node] == detail::idle;
  const std::uint64_t exchange = nodes_.exchange(iteration, nodes_.turn_of(node));
  transport_.compute(node, iteration, now, idle ? 0 : transport_.timing().compute(node, exchange));
}

void Mailroom::post(NodeId node, std::int64_t iteration, bool beacons, Time now, Tally& tally) {
  const Label label{iteration, nodes_.exchange(iteration, nodes_.turn_of(node)),
                    nodes_.outcomes()[node]};
  const LinkId first = topology_.first_link(node);
  const LinkId last = topology_.first_link(node + 1);
  if (label.beacon()) {
    if (beacons) transport_.send(node, first, last, parcels_.make(label), now, tally);
    return;
  }
  tally.add(node, {.broadcasts = 1});
  if (nodes_.traits().messages != Messages::addressed) {
    return transport_.send(node, first, last, parcels_.make(label, nodes_.outgoing().data(node)),
                           now, tally);
  }
  for (LinkId link = first; link < last; ++link) {
    transport_.send(node, link, link + 1, parcels_.make(label, nodes_.outgoing().data(link)), now,
                    tally);
  }
}

void Mailroom::take(LinkId inbox, ParcelId parcel) {
  const Label& label = parcels_.label(parcel);
  ParcelId& heard = heard_[inbox];
  if (label.beacon() || label.iteration < parcels_.label(heard).iteration) {
    return parcels_.release(parcel);
  }
  if (nodes_.traits().messages == Messages::changes) {
    // Each link needs a sum of its own, since each may have lost other changes.
    const ParcelId sum = parcels_.make(Label(label));
    Rows& values = parcels_.values();
    values[sum] = values[heard] + values[parcel];
    parcels_.release(std::exchange(parcel, sum));
  }
  parcels_.release(std::exchange(heard, parcel));
  if (!fresh_.empty()) fresh_[inbox] = 1;
}

void Mailroom::absorb(NodeId node, std::int64_t iteration) {
  listen(node);
  nodes_.absorb(node, node + 1, iteration);
  if (!fresh_.empty()) std::fill_n(&fresh_[topology_.first_link(node)], topology_.degree(node), 0);
}

std::int64_t Mailroom::oldest_heard() const {
  std::int64_t oldest = unlimited;
  for (const ParcelId parcel : heard_) oldest = std::min(oldest, parcels_.label(parcel).iteration);
  return oldest;
}

}  // namespace consensim
