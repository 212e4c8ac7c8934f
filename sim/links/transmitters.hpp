// When each transmitter is next free, and what a transmission adds to the counts.
#pragma once

#include <algorithm>
#include <vector>

#include <consensim/sim/nodes/link_set.hpp>
#include <consensim/sim/links/timing.hpp>

namespace consensim {

class Transmitters {
 public:
  Transmitters(const Topology& topology, const Timing& timing)
      : topology_(topology), timing_(timing), medium_(timing.network().medium) {
    if (timing.instant() || medium_ == Medium::shared) return;
    free_.resize(medium_ == Medium::links ? topology.links() : topology.nodes());
  }

  // Hands over one message of `bits` at `now`, for some links of `node`. Calls each(link, start,
  // left) with when it starts and ends leaving on that link.
  template <class Each>
  void send(NodeId node, LinkSet links, std::int64_t bits, Time now, Each each) {
    if (free_.empty()) {
      links.for_each([&](LinkId link) { each(link, now, now); });
    } else if (medium_ == Medium::radio) {
      Time longest = 0;
      links.for_each(
          [&](LinkId link) { longest = std::max(longest, timing_.transmission(link, bits)); });
      const Time start = std::max(now, free_[node]);
      free_[node] = after(start, longest);
      links.for_each([&](LinkId link) { each(link, start, free_[node]); });
    } else {
      links.for_each([&](LinkId link) {
        Time& free = free_[medium_ == Medium::links ? link : node];
        const Time start = std::max(now, free);
        free = after(start, timing_.transmission(link, bits));
        each(link, start, free);
      });
    }
  }

  // When everything that the node has handed over has left it; possibly in the past.
  Time drained(NodeId node) const {
    if (free_.empty()) return 0;
    if (medium_ != Medium::links) return free_[node];
    return *std::max_element(free_.begin() + topology_.first_link(node),
                             free_.begin() + topology_.first_link(node + 1));
  }

 private:
  const Topology& topology_;
  const Timing& timing_;
  Medium medium_;
  std::vector<Time> free_;  // by link or by node; empty when transmission is instant
};

// What one transmission to `receivers` neighbours adds to the counts, apart from the broadcast.
inline Traffic traffic_of(std::int64_t bits, bool beacon, std::int64_t receivers, Medium medium) {
  return {.messages = beacon ? 0 : receivers,
          .beacons = beacon ? receivers : 0,
          .bits = medium == Medium::radio ? bits : bits * receivers};
}

}  // namespace consensim
