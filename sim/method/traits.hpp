// What a method tells the engine about its messages and its memory.
#pragma once

#include <cstdint>

namespace consensim {

// The size of a message's payload, when it is not that of its numbers in full.
struct Bits {
  std::int64_t count;
  // The same for a vector of `network.model_size` numbers. If negative, `count` grows in
  // proportion.
  std::int64_t at_model_size = -1;
};

// The weight of the link between nodes i and j.
enum class Weights {
  unit,
  metropolis  // 1 / (1 + max(degree i, degree j)), or as the method's key `mixing` says
};

enum class Messages {
  values,     // one broadcast, which replaces the last
  changes,    // one broadcast, which both ends add to the last value
  addressed,  // another message, or none, for each neighbour
  shares  // one broadcast, which is used once: sums hold only what has come since the last absorb
};

struct RoundTraits {
  Weights weights = Weights::unit;
  Messages messages = Messages::values;
  int parts = 1;         // vectors in a message
  int link_vectors = 0;  // vectors of state for each neighbour
  // It reads messages one by one. Otherwise it reads their weighted sum, which is faster.
  bool one_by_one = false;
  bool opening = false;  // there is an iteration 0
  // The graph is coloured and the colours take turns to compute, each with an exchange of its own.
  // Nodes absorb after the last.
  bool turns = false;
  // The State takes values on a lattice and decides all later ones, so that a repeat ends the run
  // as `settled` or `cycling`.
  bool lattice = false;
  bool asynchronous = false;  // it may run under `async`
  int scalars = 0;            // numbers in a message, after its vectors
  int link_scalars = 0;       // numbers of state for each neighbour
  // It has `int exchanges(std::int64_t iteration) const`, and computes and absorbs that many times
  // in the iteration.
  bool several_exchanges = false;
  // It has `bool due(const LinkAt&) const`, which tells both ends whether a link carries a message.
  // Those that are due must be sent. Nobody waits for the others, so there are no beacons.
  bool scheduled = false;
  // Receivers keep a total of what they hear, so that users are warned where messages get lost.
  bool cumulative = false;
  // Several copies of it may each serve some of a run's nodes at once. It then keeps nothing about
  // a node outside its State, and nothing at all but what any copy would work out alike.
  bool concurrent = false;
};

struct EventTraits {
  Weights weights = Weights::unit;
  int parts = 1;         // vectors in a message
  int link_vectors = 0;  // vectors of state for each neighbour
  int scalars = 0;       // numbers in a message, after its vectors
  int link_scalars = 0;  // numbers of state for each neighbour
};

}  // namespace consensim
