// What each node of a round method sent in its last exchange: the values, and the bits on each
// link. Every route turns this one record into counts and times.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/method/stage.hpp>
#include <consensim/sim/model/setup.hpp>
#include <consensim/sim/nodes/link_set.hpp>

namespace consensim {

class Outbox {
 public:
  // Lends its memory to `stage`, whose `due_to` must be set.
  Outbox(const Setup& setup, detail::Stage& stage);

  // Around each compute of the nodes from `first` to before `last`.
  void open(NodeId first, NodeId last) {
    if (!addressed()) return;
    std::fill(link_payloads_.begin() + topology_.first_link(first),
              link_payloads_.begin() + topology_.first_link(last), detail::silent);
  }
  void seal(NodeId first, NodeId last) {
    if (due_ == nullptr) return;
    for (NodeId node = first; node < last; ++node) hold_to_schedule(node);
  }

  // As if the node had never sent.
  void clear(NodeId node) {
    if (!addressed()) sent_[node].set_zero();
  }

  // Whether a node can only send one message to all of its neighbours, or none.
  bool broadcasts_only() const { return !addressed() && due_ == nullptr; }
  // Whether each of these has sent the same number of bits to all of its neighbours, or nothing.
  bool even(std::span<const NodeId> nodes) const;
  // Whether all nodes have sent, and the same number of bits.
  bool all_sent_alike() const;
  bool addressed() const { return !link_payloads_.empty(); }
  // By node: `silent`, `idle`, or else the bits of its broadcast or of its last addressed message.
  std::span<const std::int64_t> payloads() const { return payloads_; }
  bool sent(NodeId node) const { return payloads_[node] >= 0; }
  bool idle(NodeId node) const { return payloads_[node] == detail::idle; }
  // The last value sent, by node, or by link for addressed messages, and whether it is new.
  const Rows& values() const { return sent_; }
  bool is_new(std::size_t row) const {
    return (addressed() ? link_payloads_ : payloads_)[row] >= 0;
  }

  // Calls transmit(links, payload, values) for each transmission of the node, in order. With
  // `beacons`, links that a neighbour waits on in vain get one, whose payload is negative.
  template <class Transmit>
  [[gnu::always_inline]] void for_each_transmission(NodeId node, bool beacons,
                                                    Transmit transmit) const {
    const LinkSet links{topology_.first_link(node), topology_.first_link(node + 1), due_};
    if (!sent(node)) {
      if (beacons && due_ == nullptr) transmit(links, detail::silent, nullptr);
    } else if (!addressed()) {
      transmit(links, payloads_[node], (changes_.count() > 0 ? changes_ : sent_).data(node));
    } else {
      links.for_each([&](LinkId link) {
        if (link_payloads_[link] < 0 && !beacons) return;
        transmit(LinkSet::only(link), link_payloads_[link], sent_.data(link));
      });
    }
  }

 private:
  void hold_to_schedule(NodeId node);

  const Topology& topology_;
  const std::uint8_t* due_;  // by link; null when all are always due
  Rows sent_;
  Rows changes_;  // what goes on the wire, when messages are changes
  std::vector<std::int64_t> payloads_;
  std::vector<std::int64_t> link_payloads_;  // empty unless messages are addressed
};

}  // namespace consensim
