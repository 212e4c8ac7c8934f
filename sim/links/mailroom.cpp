#include <consensim/sim/links/mailroom.hpp>

namespace consensim {

Mailroom::Mailroom(const Topology& topology, RoundNodes& nodes, Transport& transport)
    : topology_(topology),
      nodes_(nodes),
      transport_(transport),
      parcels_(transport.parcels()),
      adds_changes_(nodes.traits().messages == Messages::changes),
      heard_(topology.links()),
      fresh_(nodes.traits().one_by_one ? topology.links() : 0) {}

Work Mailroom::absorb(NodeId node, const Exchange& exchange) {
  listen(node);
  const Work work = nodes_.absorb(node, node + 1, exchange);
  if (!fresh_.empty()) std::fill_n(&fresh_[topology_.first_link(node)], topology_.degree(node), 0);
  return work;
}

void Mailroom::post(NodeId node, const Exchange& exchange, bool beacons, Time now, Tally& tally) {
  const Timetable& timetable = nodes_.timetable();
  const std::uint64_t draw = timetable.draw(exchange, timetable.turn_of(node));
  if (nodes_.outbox().sent(node)) tally.add(node, {.broadcasts = 1});
  nodes_.outbox().for_each_transmission(
      node, beacons, [&](LinkSet links, std::int64_t payload, const double* values) {
        const Label label{exchange.iteration, exchange.serial, draw, payload};
        const ParcelId parcel = payload < 0 ? parcels_.make(label) : parcels_.make(label, values);
        transport_.send(node, links, parcel, now, tally);
      });
}

// Each link needs a sum of its own, since each may have lost other changes.
ParcelId Mailroom::add_change(ParcelId value, ParcelId change) {
  const ParcelId sum = parcels_.make(Label(parcels_.label(change)));
  Rows& values = parcels_.values();
  values[sum] = values[value] + values[change];
  parcels_.release(change);
  return sum;
}

std::int64_t Mailroom::oldest_heard() const {
  std::int64_t oldest = unlimited;
  for (const ParcelId parcel : heard_) oldest = std::min(oldest, parcels_.label(parcel).iteration);
  return oldest;
}

}  // namespace consensim
