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
        margin_(widest_) {
    set_timeout(after(smooth_, margin_));
  }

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
    set_timeout(after(smooth_, margin_));
  }
  void back_off() { set_timeout(after(timeout_, timeout_)); }

 private:
  // Lost acknowledgements make samples as long as timeouts, so without a ceiling both run away.
  // Linux's is two minutes, which is raised here for links that are longer still.
  void set_timeout(Time time) {
    timeout_ = std::min(time, std::max(120'000 * millisecond, after(least_, least_)));
  }

  Time least_;
  Time smooth_;
  Time spread_;  // four mean deviations
  Time widest_;  // in this round trip
  Time margin_;
  Time timeout_ = 0;
  std::int64_t round_end_ = 0;
};

}  // namespace consensim
