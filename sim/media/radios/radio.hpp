// A real radio's constants, as `network.radio` gives them.
#pragma once

#include <variant>

#include <consensim/sim/media/media.hpp>

namespace consensim {

// How 802.15.4 gets at the channel: unslotted CSMA-CA.
struct CsmaCaRules {
  Time backoff_unit = 0;
  int min_exponent = 0;
  int max_exponent = 0;
  Time sense = 0;
  int busy_limit = 0;
  Time ack_wait = 0;
  Time long_gap = 0;
  Time short_gap = 0;
};

// How 802.11 does: the distributed coordination function.
struct DcfRules {
  Time difs = 0;
  Time backoff_unit = 0;
  int min_window = 0;
  int max_window = 0;
  Time eifs = 0;
  Time ack_wait = 0;
};

struct Radio {
  double rate = 0;               // bits a second
  std::int64_t frame_bytes = 0;  // the most of a message that a frame carries
  std::int64_t overhead_bits = 0;
  Time preamble = 0;
  Time symbol = 0;  // a frame lasts a whole number of these, unless this is 0
  std::int64_t ack_bits = 0;
  Time ack_time = 0;
  Time turnaround = 0;  // from a frame to its acknowledgement
  int tries = 0;
  bool broadcast = false;
  bool hears_all = false;
  Watts watts;
  Time slot = 0;
  Time guard = 0;
  std::variant<CsmaCaRules, DcfRules> access;

  // How long a message of so many bits takes, if each of its frames takes this long.
  Time time_in_frames(std::int64_t bits, Time each) const {
    const std::int64_t frames =
        std::max<std::int64_t>((bytes_in(bits) + frame_bytes - 1) / frame_bytes, 1);
    return round_to_time(static_cast<double>(frames) * static_cast<double>(each));
  }
  // Of the first frame of a message of so many bytes.
  std::int64_t frame_bits(std::int64_t bytes) const {
    return 8 * std::min(bytes, frame_bytes) + overhead_bits;
  }
  Time frame_time(std::int64_t bytes) const { return air_time(frame_bits(bytes), rate); }
  Time air_time(std::int64_t bits, double bits_a_second) const;

  // Calls visit(other) for each node that hears this one, which are also those that it hears.
  [[gnu::always_inline]] void for_each_hearer(const Topology& topology, NodeId node,
                                              auto visit) const {
    if (!hears_all) {
      for (const NodeId other : topology.neighbours(node)) visit(other);
      return;
    }
    for (NodeId other = 0; other < topology.nodes(); ++other) {
      if (other != node) visit(other);
    }
  }
};

Parameter radio_parameter();

// From the whole section `network`. The notes name keys that a medium with or without `slots` has
// no use for.
Radio read_radio(const Settings& network, bool slots, Notes& notes);

// All of the model that does not depend on how nodes take turns.
MediumModel radio_model(const Radio& radio);

}  // namespace consensim
