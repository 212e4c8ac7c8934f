// The end of a connection that data comes to: what has arrived, and when to say so.
#pragma once

#include <consensim/sim/media/parts/fifo.hpp>
#include <consensim/sim/media/tcp/packets.hpp>

namespace consensim {

class TcpReceiver {
 public:
  // How many segments have arrived in order.
  std::int64_t complete() const { return holes_.empty() ? highest_ : *holes_.begin(); }
  bool has(std::int64_t segment) const;
  // The packets that later ones have passed by. Selective acknowledgements report every one, so the
  // sender takes them from here, as far as an Acknowledgement reaches.
  Fifo<std::int64_t>& missed() { return missed_; }

  // Returns how many acknowledgements are due at once. `timeout` is that of this end.
  int take(const Train& train, Time now, Time timeout);
  // For a train that leaves this end.
  Acknowledgement acknowledge(bool with_data, Time now);

  // When an acknowledgement that waits for a second packet, or for data to ride on, goes alone.
  Time deadline() const { return owed_ > 0 ? after(last_heard_, ack_delay) : never; }
  void stop_waiting() { replies_ = false; }

 private:
  static constexpr Time ack_delay = 40 * millisecond;

  void note(std::int64_t packet, std::int64_t segment, int count);

  std::int64_t highest_ = 0;  // one past the last segment that has arrived
  std::int64_t packets_ = 0;  // the same for packets
  Fifo<std::int64_t> holes_;  // segments below it, in order
  Fifo<std::int64_t> missed_;
  Time last_heard_ = never;
  int owed_ = 0;          // packets not yet acknowledged
  int quick_ = 0;         // how many more are acknowledged singly
  bool replies_ = false;  // data has been leaving soon after data came
};

}  // namespace consensim
