// What comes out of a run.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/time.hpp>
#include <consensim/core/work.hpp>

namespace consensim {

enum class Status {
  converged,
  iteration_limit,
  time_limit,
  diverged,
  settled,  // a quantised method reached a fixed point short of the target
  cycling,
  stalled,  // nothing can happen any more
  failed,
  budget_limit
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
  Work work;
  std::vector<double> metrics;  // those of `record.metrics`, in its order
  double energy = 0;            // joules, of all nodes
  double node_energy = 0;       // of the one that has spent most
  std::int64_t wire_bits = 0;   // of all packets, where messages travel as those

  bool operator==(const Progress&) const = default;
};

// Where the counted messages are at the end of a run; the three add up to `messages`.
struct Fates {
  std::int64_t delivered = 0;
  std::int64_t lost = 0;
  std::int64_t in_flight = 0;

  bool operator==(const Fates&) const = default;
};

// The joules that a node has spent, by what for.
struct Energy {
  double send = 0;
  double receive = 0;
  double flop = 0;
  double transmit = 0;
  double listen = 0;
  double sleep = 0;

  double total() const { return send + receive + flop + transmit + listen + sleep; }
  bool operator==(const Energy&) const = default;
};

struct Transmission {
  std::int64_t iteration = 0;
  NodeId node = 0;

  bool operator==(const Transmission&) const = default;
};

// A stretch of the timeline: a node's `compute` time, its priced work, or a try from its start to
// its arrival.
struct Span {
  enum class Kind { compute, message, beacon, lost, work };

  Kind kind = Kind::compute;
  NodeId node = 0;
  NodeId receiver = 0;  // unused for `compute` and `work`
  std::int64_t iteration = 0;
  std::int64_t bits = 0;
  Time start = 0;
  Time end = 0;
  Work work;  // what a span of `work` is spent on

  bool operator==(const Span&) const = default;
};

// What a reader of a run's error should know.
struct Scoring {
  int classes = 0;                        // of the targets; 0 if they are numbers
  std::int64_t hold = 1;                  // tests in a row that had to meet the target
  std::optional<std::int64_t> first_met;  // the iteration of the first test that did
  // Where the mean of the models met the target: the same metric for the nodes' own models, and
  // whether that is well short of it.
  std::optional<double> error_at_nodes;
  bool nodes_fall_short = false;

  bool operator==(const Scoring&) const = default;
};

struct RunResult {
  Status status = Status::failed;
  std::string reason;  // a sentence with the value and the threshold, or who waits for what
  Progress last;
  Fates fates;
  std::vector<Progress> trace;
  Scoring scoring;

  // Only as far as the Recording asks.
  std::vector<double> estimates;  // node after node, without padding
  std::vector<Traffic> nodes;
  std::vector<Transmission> transmissions;
  std::vector<Span> timeline;
  std::vector<Work> node_work;      // beside `nodes`
  std::vector<Energy> node_energy;  // the same, where it is priced

  bool operator==(const RunResult&) const = default;
};

}  // namespace consensim
