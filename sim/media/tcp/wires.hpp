// The way that each link's packets take, and the queues on it: the sender's upload, every link
// beneath that has a bandwidth, and the receiver's download.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/links/medium.hpp>
#include <consensim/sim/media/parts/ports.hpp>
#include <consensim/sim/media/tcp/packets.hpp>

namespace consensim {

class Wires {
 public:
  // A queue, and the latency from there to the next or to the receiver. The first is at the sender.
  struct Hop {
    std::uint32_t queue = 0;  // 0 has no limit
    Time latency = 0;
  };

  Wires(const MediumContext& context, const Ports& ports, Time longest_wait);

  std::span<const Hop> way(LinkId link) const {
    return std::span(hops_).subspan(first_hop_[link], first_hop_[link + 1] - first_hop_[link]);
  }
  // For one packet, when nothing else is sent.
  Time trip(LinkId link, int bytes) const;
  double nanoseconds_a_byte(LinkId link) const;  // at the slowest queue

  // Takes a train whose head comes `now` through a queue, which may drop any of its packets. Moves
  // its tail on, and returns when its head has left.
  Time cross(std::uint32_t queue, Train& train, Time now);

 private:
  struct Queue {
    double nanoseconds_a_byte = 0;
    Time free = 0;
  };

  std::uint32_t add_queue(double rate);
  void extend(std::uint32_t queue, Time latency);
  void drop_overflow(const Queue& queue, Train& train, Time now) const;

  Time longest_wait_;
  std::vector<Queue> queues_{1};
  std::vector<Hop> hops_;
  std::vector<std::size_t> first_hop_;  // by link
};

}  // namespace consensim
