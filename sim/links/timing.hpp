// How long messages take on one network in one trial. Every duration is a pure function of what it
// belongs to, so all routes through the engine, and all methods in a trial, meet the same ones.
#pragma once

#include <span>
#include <vector>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

// How long these bits take to leave, at so many a second.
inline Time time_to_send(double bits, double rate) { return round_to_time(bits * 1e9 / rate); }

class Timing {
 public:
  Timing(const Setup& setup, const Network& network);

  const Network& network() const { return network_; }

  // Whether all links have one latency and one bandwidth.
  bool links_alike() const { return latencies_.empty() && bandwidths_.empty(); }
  // Whether no link takes time to transmit.
  bool instant() const { return bandwidths_.empty() && bandwidth_ == types::unbounded; }

  Time latency(LinkId link) const { return latencies_.empty() ? latency_ : latencies_[link]; }

  Time transmission(LinkId link, std::int64_t bits) const {
    if (instant()) return 0;
    return time_to_send(static_cast<double>(bits), bandwidth(link));
  }
  // Bits a second.
  double bandwidth(LinkId link) const {
    return bandwidths_.empty() ? bandwidth_ : bandwidths_[link];
  }

  // Draw `link` of this stream decides the delay on that link. `draw` is a ParcelLabel's.
  Stream delay_stream(std::uint64_t draw, std::uint32_t attempt = 0) const {
    return (attempt == 0 ? delays_ : retry_delays_.child(attempt)).child(draw);
  }
  Time delay(std::uint64_t bits) const { return round_to_time(network_.delay.sample(bits)); }
  // The delays on the links from `first` up to `last`; valid until the next call.
  std::span<const Time> delays(Stream stream, LinkId first, LinkId last);
  // The same for a token's trips: trip i is over links[i], and has the draw `first_draw + i`.
  std::span<const Time> delays_along(std::uint64_t first_draw, std::span<const LinkId> links);

  // The size on the wire of a message with this payload, or of a beacon if that is negative.
  std::int64_t size_of(std::int64_t payload) const {
    return payload < 0 ? std::max<std::int64_t>(network_.header_bits, 1)
                       : payload + network_.header_bits;
  }

 private:
  std::span<double> room_for(std::size_t count);

  const Network& network_;
  Stream delays_;
  Stream retry_delays_;
  Time latency_ = 0;
  double bandwidth_ = types::unbounded;
  std::vector<Time> latencies_;     // by link, unless all are `latency_`
  std::vector<double> bandwidths_;  // by link, unless all are `bandwidth_`
  std::vector<std::uint64_t> bits_;
  AlignedVector<double> draws_;
  AlignedVector<Time> rounded_;
  void (*round_all_)(const double*, Time*, std::size_t);
};

}  // namespace consensim
