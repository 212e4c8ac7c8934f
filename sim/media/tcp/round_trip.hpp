// The smoothed round trip and the timeout of RFC 6298, as Linux keeps them: the margin is at least
// 200 ms, and falls only once in a round trip.
#pragma once

#include <consensim/sim/media/tcp/packets.hpp>

namespace consensim {

class RoundTrip {
 public:
  explicit RoundTrip(Time handshake)
      : least_(handshake),
        smooth_(handshake),
        spread_(after(handshake, handshake)),
        widest_(std::max(spread_, least_timeout)),
        margin_(widest_),
        timeout_(after(smooth_, margin_)) {}

  Time least() const { return least_; }
  Time smooth() const { return smooth_; }
  Time timeout() const { return timeout_; }

  // Every segment before `acknowledged` has arrived, and `next` is the first that is not yet sent.
  void add(Time sample, std::int64_t acknowledged, std::int64_t next) {
    least_ = std::min(least_, sample);
    const Time error = sample - smooth_;
    smooth_ += error / 8;
    const Time excess = (error < 0 ? -error : error) - spread_ / 4;
    // A round trip that gets shorter is little reason to wait longer.
    spread_ += error < 0 && excess > 0 ? excess / 8 : excess;
    widest_ = std::max(widest_, spread_);
    margin_ = std::max(margin_, widest_);
    if (acknowledged > round_end_) {
      margin_ -= (margin_ - widest_) / 4;
      widest_ = least_timeout;
      round_end_ = next;
    }
    timeout_ = after(smooth_, margin_);
  }
  // Up to two minutes. Linux never waits longer, and so could not use a longer link at all.
  void back_off() {
    timeout_ = std::max(timeout_, std::min(after(timeout_, timeout_), 120'000 * millisecond));
  }

 private:
  Time least_;
  Time smooth_;
  Time spread_;  // four mean deviations
  Time widest_;  // in this round trip
  Time margin_;
  Time timeout_;
  std::int64_t round_end_ = 0;
};

}  // namespace consensim
