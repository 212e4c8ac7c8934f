// A medium takes messages, and says when each has left, arrived or been lost. Delay, retries,
// crashes, counting and the timeline are the same on every medium, and stay outside.
//
// One that answers at once fills in a Departure for each link. One that decides late, whose model
// `needs_scheduler`, tells its Outcomes instead.
#pragma once

#include <span>

#include <consensim/sim/events/scheduler.hpp>
#include <consensim/sim/links/failures.hpp>
#include <consensim/sim/links/parcels.hpp>
#include <consensim/sim/links/timing.hpp>
#include <consensim/sim/nodes/crashes.hpp>
#include <consensim/sim/nodes/link_set.hpp>

namespace consensim {

// One attempt to carry a parcel over a link. The medium sets `link`, `start` and `left`.
struct Try {
  NodeId sender = 0;
  LinkId link = 0;
  std::int64_t bits = 0;
  Time handed_over = 0;
  Time start = 0;
  Time left = 0;
  ParcelId parcel = 0;
  std::uint32_t attempt = 0;
  std::int64_t iteration = 0;  // in which it counts
  std::uint64_t serial = 0;    // of its transmission in the run
  // When its receiver was down for it, if the medium has seen that.
  Time missed = never;

  Try on(LinkId other) const {
    Try copy = *this;
    copy.link = other;
    return copy;
  }
};

// For a medium that carries whole bytes.
inline std::int64_t bytes_in(std::int64_t bits) { return (bits + 7) / 8; }

struct Departure {
  Time start = 0;
  Time left = 0;
};

// Of each try, a medium that decides late reports once that it is `sent`, and once its fate, by
// `travel` or `decide`, in either order. A barrier waits for both, and for nothing else of it.
class Outcomes {
 public:
  virtual ~Outcomes() = default;
  // Its sender is done with it from `left`, which may lie ahead.
  virtual void sent(const Try& attempt) = 0;
  // It goes on from `left` by the network's own latency, loss and outages.
  virtual void travel(const Try& attempt) = 0;
  // It reaches its receiver at `time`, before the network's delay, or would have.
  virtual void decide(const Try& attempt, Failures::Verdict verdict, Time time) = 0;
  // What `node` has sent for its sake, such as an acknowledgement. The try may have ended.
  virtual void count(const Try& attempt, NodeId node, const Traffic& traffic) = 0;
  // The same for the packets that carry it, which count only as `wire_bits`.
  virtual void count_wire(const Try& attempt, std::int64_t bits) = 0;
  // What the transceiver of `node` has done for its sake, apart from the bits that it sent.
  virtual void use(const Try& attempt, NodeId node, const Usage& usage) = 0;
  // Has the medium's on_event called at `time`, with these two as `subject` and `attempt`.
  virtual void wake(Time time, std::uint32_t subject, std::uint32_t detail) = 0;
};

struct MediumContext {
  const Setup& setup;
  const Timing& timing;
  // Null for a medium that answers at once.
  Outcomes* outcomes = nullptr;
  Crashes* crashes = nullptr;
  // To judge frames or packets, in place of `travel`. Also null without loss or outages.
  Failures* failures = nullptr;
};

class Medium {
 public:
  explicit Medium(const MediumContext& context)
      : topology(context.setup.topology), timing(context.timing), outcomes(context.outcomes) {}
  virtual ~Medium() = default;

  // One transmission: a try like `each` on every one of `links`. Entry i of `departures` is for
  // link `links.first + i`. A medium that decides late gets none, and its times never go back.
  virtual void take(const Try& each, LinkSet links, std::span<Departure> departures) = 0;
  // How long a message takes to leave when nothing else is sent.
  virtual Time time_alone(NodeId /*sender*/, LinkId link, std::int64_t bits) const {
    return timing.transmission(link, bits);
  }

  virtual void on_event(const Event& /*event*/) {}
  // Called before each event up to `limit` is taken. Here a medium whose plans change too often to
  // be events can report what comes before the scheduler's next.
  virtual void advance(const Scheduler& /*scheduler*/, Time /*limit*/) {}

 protected:
  // Has on_event called with the node as `subject`, and an enumerator as `attempt`.
  void wake(Time time, NodeId node, auto step) {
    outcomes->wake(time, node, static_cast<std::uint32_t>(step));
  }

  const Topology& topology;
  const Timing& timing;
  Outcomes* outcomes;
};

// The `make` of a model whose medium is constructed from the context, and from these values.
template <class Kind>
auto maker_of(const auto&... values) {
  return [=](const MediumContext& context) { return std::make_unique<Kind>(context, values...); };
}

}  // namespace consensim
