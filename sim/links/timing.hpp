// How long things take on one network in one trial. Every duration is a pure function of what it
// belongs to, so all routes through the engine, and all methods in a trial, meet the same ones.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/setup.hpp>

namespace consensim {

class Timing {
 public:
  Timing(const Setup& setup, const Network& network);

  const Network& network() const { return network_; }

  // Whether all links have one latency and one bandwidth.
  bool links_alike() const { return latencies_.empty() && bandwidths_.empty(); }
  // Whether no link takes time to transmit.
  bool instant() const { return bandwidths_.empty() && bandwidth_ == types::unbounded; }
  // The compute time, when it is the same for every node and update.
  std::optional<Time> fixed_compute() const { return fixed_compute_; }

  Time latency(LinkId link) const { return latencies_.empty() ? latency_ : latencies_[link]; }

  Time transmission(LinkId link, std::int64_t bits) const {
    if (instant()) return 0;
    return round_to_time(static_cast<double>(bits) * 1e9 /
                         (bandwidths_.empty() ? bandwidth_ : bandwidths_[link]));
  }

  Time compute(NodeId node, std::uint64_t exchange) const {
    return fixed_compute_ ? *fixed_compute_ : varying_compute(node, exchange);
  }

  // Draw `link` of this stream decides the delay on that link.
  Stream delay_stream(std::uint64_t exchange, std::uint32_t attempt = 0) const {
    return (attempt == 0 ? delays_ : retry_delays_.child(attempt)).child(exchange);
  }
  Time delay(std::uint64_t bits) const { return round_to_time(network_.delay.sample(bits)); }
  // The delays on the links from `first` up to `last`; valid until the next call.
  std::span<const Time> delays(Stream stream, LinkId first, LinkId last);

  // The size on the wire of a message with this payload, or of a beacon if that is negative.
  std::int64_t size_of(std::int64_t payload) const {
    return payload < 0 ? std::max<std::int64_t>(network_.header_bits, 1)
                       : payload + network_.header_bits;
  }

 private:
  Time varying_compute(NodeId node, std::uint64_t exchange) const;

  const Network& network_;
  Stream delays_;
  Stream retry_delays_;
  Stream computes_;
  Time latency_ = 0;
  double bandwidth_ = types::unbounded;
  std::vector<Time> latencies_;     // by link, unless all are `latency_`
  std::vector<double> bandwidths_;  // by link, unless all are `bandwidth_`
  std::vector<bool> stragglers_;    // by node, unless there are none
  std::optional<Time> fixed_compute_;
  AlignedVector<double> draws_;
  AlignedVector<Time> rounded_;
  void (*round_all_)(const double*, Time*, std::size_t);
};

// When each transmitter is next free.
class Transmitters {
 public:
  Transmitters(const Topology& topology, const Timing& timing);

  // Hands over one message of `bits` at `now`, for the links of `node` from `first` up to `last`.
  // Calls each(link, start, left) with when it starts and ends leaving on that link.
  template <class Each>
  void send(NodeId node, LinkId first, LinkId last, std::int64_t bits, Time now, Each each) {
    if (free_.empty()) {
      for (LinkId link = first; link < last; ++link) each(link, now, now);
    } else if (medium_ == Medium::radio) {
      Time longest = 0;
      for (LinkId link = first; link < last; ++link) {
        longest = std::max(longest, timing_.transmission(link, bits));
      }
      const Time start = std::max(now, free_[node]);
      free_[node] = after(start, longest);
      for (LinkId link = first; link < last; ++link) each(link, start, free_[node]);
    } else {
      for (LinkId link = first; link < last; ++link) {
        Time& free = free_[medium_ == Medium::links ? link : node];
        const Time start = std::max(now, free);
        free = after(start, timing_.transmission(link, bits));
        each(link, start, free);
      }
    }
  }

  // When everything that the node has handed over has left it; possibly in the past.
  Time drained(NodeId node) const;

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
