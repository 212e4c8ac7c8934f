// The route of a token.
#pragma once

#include <vector>

#include <consensim/core/numbers/random.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

// A visit, and the link that the token then leaves by.
struct Hop {
  static constexpr LinkId stays = ~LinkId{0};

  NodeId node = 0;
  LinkId link = stays;
};

class Walk {
 public:
  // Refuses a listed walk that does not follow the graph's links.
  Walk(const Settings& walk, const Topology& topology, Stream stream);

  [[gnu::always_inline]] Hop next() {
    if (!listed_.empty()) return listed_[steps_++ % listed_.size()];
    if (topology_.directed()) return next_along_directions();
    const NodeId node = holder_;
    const NodeId degree = topology_.degree(node);
    const LinkId link = topology_.first_link(node) + static_cast<LinkId>(random_.below(degree));
    const NodeId other = topology_.receiver(link);
    // Proposing each neighbour equally and accepting with degree / its degree gives each the chance
    // 1 / max(degree, its degree).
    const bool moves = !metropolis_ || random_.below(topology_.degree(other)) < degree;
    holder_ = moves ? other : node;
    return {node, moves ? link : Hop::stays};
  }

 private:
  Hop next_along_directions();

  const Topology& topology_;
  Random random_;
  bool metropolis_ = false;
  NodeId holder_ = 0;
  std::vector<Hop> listed_;
  std::size_t steps_ = 0;
};

}  // namespace consensim
