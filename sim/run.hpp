// What a run is asked to do, and what comes out of it.
#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/random.hpp>
#include <consensim/core/time.hpp>

namespace consensim {

enum class Metric { relative_squared, relative, rms, max, objective_gap };

enum class Status {
  converged,
  iteration_limit,
  time_limit,
  diverged,
  settled,  // a quantised method reached a fixed point short of the target
  cycling,
  stalled,  // nothing can happen any more
  failed
};

// As result files spell it.
std::string_view name_of(Status status);

// What was put on the network.
struct Traffic {
  std::int64_t broadcasts = 0;
  std::int64_t messages = 0;
  std::int64_t beacons = 0;
  std::int64_t bits = 0;

  Traffic& operator+=(const Traffic& more) {
    broadcasts += more.broadcasts;
    messages += more.messages;
    beacons += more.beacons;
    bits += more.bits;
    return *this;
  }
  bool operator==(const Traffic&) const = default;
};

// A run at the end of an iteration.
struct Progress {
  std::int64_t iterations = 0;
  Traffic traffic;
  Time time = 0;
  double error = 0;

  bool operator==(const Progress&) const = default;
};

inline constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();

struct StopRule {
  double error = 1e-8;  // 0 means never
  Metric metric = Metric::relative_squared;
  // By default 100,000 updates of each node: that many rounds, or that many visits times the nodes.
  std::optional<std::int64_t> iterations;
  // The result is that of the last iteration to end by this time.
  Time time = never;
  // A run that has spent more than any of these ends as `iteration_limit`.
  Traffic budget{unlimited, unlimited, unlimited, unlimited};
};

struct Recording {
  int points = 200;  // most rows of the trace; at least 2
  bool estimates = false;
  bool nodes = false;              // each node's traffic
  std::int64_t transmissions = 0;  // how many broadcasts to list, from the first on
  std::int64_t events = 0;         // how many spans of the timeline to keep, from the first on
};

enum class Engine {
  automatic,  // the fast route where it applies
  events
};

struct RunOptions {
  StopRule stop;
  Recording record;
  Engine engine = Engine::automatic;
  // Fixed properties of links and nodes are drawn from children of `trial`.
  Stream trial;
  // Delays, losses, compute times, walks and the method's own draws change with this. Reported runs
  // use 0, and tuning uses others.
  std::uint64_t repetition = 0;
  // Once this is true the run throws Interrupted.
  const std::atomic<bool>* interrupt = nullptr;
};

struct Interrupted {};

// Where the counted messages are at the end of a run; the three add up to `messages`.
struct Fates {
  std::int64_t delivered = 0;
  std::int64_t lost = 0;
  std::int64_t in_flight = 0;

  bool operator==(const Fates&) const = default;
};

struct Transmission {
  std::int64_t iteration = 0;
  NodeId node = 0;

  bool operator==(const Transmission&) const = default;
};

// A stretch of the timeline: a node computing, or a try from its start to its arrival.
struct Span {
  enum class Kind { compute, message, beacon, lost };

  Kind kind = Kind::compute;
  NodeId node = 0;
  NodeId receiver = 0;  // unused for `compute`
  std::int64_t iteration = 0;
  std::int64_t bits = 0;
  Time start = 0;
  Time end = 0;

  bool operator==(const Span&) const = default;
};

struct RunResult {
  Status status = Status::failed;
  std::string reason;  // a sentence with the value and the threshold, or who waits for what
  Progress last;
  Fates fates;
  std::vector<Progress> trace;

  // Only as far as the Recording asks.
  std::vector<double> estimates;  // node after node, without padding
  std::vector<Traffic> nodes;
  std::vector<Transmission> transmissions;
  std::vector<Span> timeline;

  bool operator==(const RunResult&) const = default;
};

}  // namespace consensim
