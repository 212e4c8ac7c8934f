// What the parts of TCP share: its settings, and what goes over the wire.
//
// A segment is a piece of a connection's data, and a packet is one transmission of a segment. Each
// is numbered from 0. Packets never overtake each other.
#pragma once

#include <bit>
#include <cstdint>

#include <consensim/core/ids.hpp>
#include <consensim/core/time.hpp>

namespace consensim {

inline constexpr int segment_bytes = 1448;
inline constexpr int tcp_header_bytes = 52;  // IPv4, TCP and its timestamps
inline constexpr std::int64_t first_window = 10;
inline constexpr Time millisecond = 1'000'000;
inline constexpr Time least_timeout = 200 * millisecond;

// The defaults are those of the key `transport`.
struct TcpRules {
  Time queue = 100 * millisecond;
  std::int64_t window = 4'000'000 / segment_bytes;  // in segments
  bool restart_after_idle = true;
  bool trains = true;  // only tests turn them off
};

// What every packet says of the data that goes the other way.
struct Acknowledgement {
  std::int64_t segments = 0;  // all before this have arrived
  std::int64_t packets = 0;   // all before this have arrived, or never will
};

// Packets of one connection that leave together and are simulated as one.
struct Train {
  static constexpr int longest = 64;

  std::int64_t packet = 0;  // the first
  std::int64_t segment = 0;
  int count = 0;
  int last_bytes = 0;  // of data in the last; the others are full. 0 for bare acknowledgements
  std::uint64_t alive = all();  // a bit for each that has not been dropped
  Acknowledgement acknowledgement;
  Time tail = 0;  // when the last packet gets to where the train is going

  bool has_data() const { return last_bytes > 0; }
  std::uint64_t all() const { return count == 0 ? 0 : ~std::uint64_t{0} >> (longest - count); }
  bool has(int index) const { return (alive >> index & 1) != 0; }
  void drop(int index) { alive &= ~(std::uint64_t{1} << index); }
  int size() const { return alive == all() ? count : std::popcount(alive); }
  int bytes_of(int index) const {
    return tcp_header_bytes + (has_data() && index + 1 < count ? segment_bytes : last_bytes);
  }
  int bytes() const {
    return size() * bytes_of(0) - (has(count - 1) ? bytes_of(0) - bytes_of(count - 1) : 0);
  }
};

}  // namespace consensim
