// What the rest of the program knows of a scenario's medium. Nothing asks which medium it is.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include <consensim/sim/model/result.hpp>
#include <consensim/sim/model/usage.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

class Medium;
struct MediumContext;
struct Network;
struct Setup;

// Which messages leave an idle node in just their bits over their link's bandwidth. Each includes
// the one before. The fast routes time those without asking the medium.
enum class Unhindered {
  none,  // the medium decides late, so it needs the scheduler
  lone_message,
  broadcast,  // its copies leave together
  all
};

// How the bits of one transmission to several neighbours count.
enum class BitCount { for_each_link, once, by_medium };

// How long a node has listened from time 0 to `time`, if nothing is ever sent.
using IdleListening = std::function<Time(NodeId node, Time time)>;

struct MediumModel {
  Unhindered unhindered = Unhindered::none;
  BitCount bit_count = BitCount::for_each_link;
  bool loses_messages = false;  // even where the scenario sets no loss
  double bytes_per_link = 0;
  double bytes_per_node = 0;
  // Why choosing it changes nothing where no link has a bandwidth, if that is so.
  std::string idle_note;
  // Optional: throws an InputError for a graph that its keys do not fit.
  std::function<void(const Topology&)> check_fit;
  std::function<std::unique_ptr<Medium>(const MediumContext&)> make;
  // Optional: the same as `check_fit` for a message that it cannot carry.
  std::function<void(std::int64_t bits, bool addressed)> check_message;
  // Those of its transceivers, if it has any. It then reports their use to its Outcomes.
  std::optional<Watts> watts;
  // Optional, where nodes sleep. Otherwise they always listen.
  std::function<IdleListening(const Topology&)> idle_listening;
  // It makes up for loss by itself, and keeps each link's messages in order. One that it gives up
  // as `lost_for_good` ends the run.
  bool reliable = false;
  // Optional: the network with a medium that is quicker to simulate. It gives the same iterates
  // wherever those do not depend on times.
  std::function<Network(const Network&)> stand_in;
  // Optional: why its times should be doubted for messages of this size, or else empty.
  std::function<std::string(const Setup&, const Network&, std::int64_t bits)> caution;

  bool needs_scheduler() const { return unhindered == Unhindered::none; }
};

// What one transmission to `receivers` neighbours adds to the counts, apart from the broadcast.
inline Traffic traffic_of(std::int64_t bits, bool beacon, std::int64_t receivers, BitCount count) {
  const std::int64_t copies = count == BitCount::for_each_link ? receivers : 1;
  return {.messages = beacon ? 0 : receivers,
          .beacons = beacon ? receivers : 0,
          .bits = count == BitCount::by_medium ? 0 : bits * copies};
}

}  // namespace consensim
