// The end of a connection that data leaves: what may be sent now, and what has to be sent again.
// It finds losses as RACK-TLP does (RFC 8985), and recovers by proportional rate reduction
// (RFC 6937).
#pragma once

#include <functional>
#include <optional>
#include <queue>

#include <consensim/sim/media/tcp/cubic.hpp>
#include <consensim/sim/media/tcp/receiver.hpp>
#include <consensim/sim/media/tcp/round_trip.hpp>

namespace consensim {

class TcpSender {
 public:
  TcpSender(const TcpRules& rules, Time handshake) : rules_(&rules), round_trip_(handshake) {}

  // Returns how many segments must have arrived for these bytes to have.
  std::int64_t write(std::int64_t bytes, Time now);
  // To be called, until it gives none, after anything else.
  std::optional<Train> next_train(Time now);
  // `count` packets have come with this acknowledgement, from `receiver`.
  void hear(Acknowledgement acknowledgement, int count, TcpReceiver& receiver, Time now);

  Time deadline() const { return std::min(early_deadline_, timeout_at_); }
  // At the deadline. A probe goes whatever the window.
  std::optional<Train> expire(Time now);

  std::int64_t segments_sent() const { return next_; }
  Time timeout() const { return round_trip_.timeout(); }
  int timeouts_in_a_row() const { return timeouts_; }

 private:
  // While `doubting`, a gap has been reported, and might yet be mere reordering.
  enum class Phase : std::uint8_t { open, doubting, recovering, timed_out };

  struct Flight {
    std::int64_t packet;
    std::int64_t segment;
    int count;
    Time sent;
  };
  struct ShortSegment {
    std::int64_t segment;
    int bytes;
  };
  // What one acknowledgement has told.
  struct News {
    std::int64_t delivered = 0;
    std::int64_t lost = 0;
    Time first_sent = never;  // of those delivered
    Time last_sent = 0;
    bool advanced = false;
  };

  std::int64_t in_flight() const;
  std::int64_t beyond_gap() const { return next_ - acknowledged_ - in_flight(); }
  bool uses_window() const;
  int train_length(std::int64_t room) const;
  Train send(std::int64_t segment, int most, Time now);
  void note_use(bool limited, Time now);
  void keep_threshold_near_window();
  void arm_probe(Time now);

  News settle(std::int64_t packets, TcpReceiver& receiver);
  void change_phase(const News& news, Time now);
  void begin_recovery();
  void pace_recovery(const News& news);
  void time_out();

  const TcpRules* rules_;
  RoundTrip round_trip_;
  Cubic cubic_;
  Phase phase_ = Phase::open;

  // Segments.
  std::int64_t acknowledged_ = 0;
  std::int64_t next_ = 0;
  std::int64_t written_ = 0;
  Fifo<ShortSegment> short_;
  std::priority_queue<std::int64_t, std::vector<std::int64_t>, std::greater<>> lost_;

  // Packets.
  std::int64_t settled_ = 0;
  std::int64_t written_off_ = 0;  // by a timeout
  std::int64_t packets_ = 0;
  std::int64_t probe_ = -1;  // the last that was sent at a deadline
  Fifo<Flight> flights_;

  Time last_sent_ = 0;
  Time timeout_at_ = never;
  Time early_deadline_ = never;  // for a probe, or for the end of doubt
  int timeouts_ = 0;

  // Since the last loss or timeout.
  struct Recovery {
    std::int64_t end = 0;  // a segment
    std::int64_t old_window = 0;
    std::int64_t old_threshold = 0;  // 0 once a timeout cannot have been needless
    std::int64_t delivered = 0;
    std::int64_t sent = 0;
  } recovery_;

  // How much of the window is used (RFC 2861).
  struct Use {
    bool limited = false;  // in this round trip
    std::int64_t most = 0;
    std::int64_t round_end = 0;
    Time full_at = 0;
    std::int64_t most_since_full = 0;
    bool fresh = false;  // new data has left since it was noted
  } use_;
};

}  // namespace consensim
