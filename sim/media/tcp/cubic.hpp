// The congestion window, in packets: slow start, HyStart and CUBIC (RFC 9438). The constants are
// those of Linux's tcp_cubic.c.
#pragma once

#include <consensim/sim/media/tcp/packets.hpp>

namespace consensim {

class Cubic {
 public:
  std::int64_t window = first_window;
  std::int64_t threshold = std::numeric_limits<std::int64_t>::max();

  bool in_slow_start() const { return window < threshold; }

  // So many acknowledgements have come, and the last took `delay` since its data left. Every
  // segment before `acknowledged` has arrived, and `next` is the first that is not yet sent.
  void measure(Time now, Time delay, int count, std::int64_t acknowledged, std::int64_t next);
  void grow(Time now, std::int64_t delivered);
  // After a loss. The window follows as the sender recovers.
  void lower_threshold();
  // After a timeout.
  void forget() { memory_ = {}; }
  // The curve does not move on while nothing is sent.
  void skip(Time now, Time idle) {
    if (memory_.epoch != never) memory_.epoch = std::min(now, after(memory_.epoch, idle));
  }

 private:
  bool link_seems_full(Time now, Time delay, int count);
  double packets_for_one_more(Time now, std::int64_t delivered);

  struct Memory {
    Time least_delay = never;
    double peak = 0;  // the window at the last loss
    Time epoch = never;
    double origin = 0;             // the curve's plateau
    double seconds_to_origin = 0;  // from the epoch
    double reno = 0;               // the window that Reno would have

    // HyStart, in the present round trip.
    bool found = false;
    std::int64_t round_end = -1;
    Time round_start = 0;
    Time last_close = 0;  // the last acknowledgement of an unbroken run from the round's start
    Time round_delay = never;
    int samples = 0;
  };

  Memory memory_;
  double credit_ = 0;  // towards one more packet
};

}  // namespace consensim
