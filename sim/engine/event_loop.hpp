// Runs nodes that wait for no one: event methods, and round methods under `async`.
#pragma once

#include <string>
#include <vector>

#include <consensim/sim/links/transport.hpp>

namespace consensim {

// The nodes' side of the loop.
class Reactor {
 public:
  virtual ~Reactor() = default;
  // The node's update number `update`, counted from 1, has taken its compute time.
  virtual void on_timer(NodeId node, std::int64_t update) = 0;
  // Takes over a parcel that came to `inbox`, the node's link to the sender.
  virtual void on_message(NodeId node, LinkId inbox, ParcelId parcel) = 0;
};

class EventLoop {
 public:
  // `size` is that of a message's values.
  EventLoop(const Setup& setup, const Network& network, States states, int size);

  RunResult run(Reactor& reactor);

  // For the reactor.
  Time now() const { return now_; }
  Transport& transport() { return transport_; }
  Tally& tally() { return tally_; }
  std::int64_t updates(NodeId node) const { return workers_[node].updates; }
  void set_timer(NodeId node, Time delay);
  void stall(std::string reason) { meter_.end(Status::stalled, std::move(reason)); }

 private:
  // An update reads its inputs when it begins and shows its results when it ends. So it runs at its
  // end, and whatever comes in between waits for it.
  struct Worker {
    std::int64_t updates = 0;
    bool computing = false;
    std::int64_t timers_waiting = 0;
    std::vector<Event> arrivals_waiting;
  };

  void begin_update(NodeId node);
  void end_update(NodeId node, Reactor& reactor);
  void deliver(const Event& arrival, Reactor& reactor);

  const Topology& topology_;
  States states_;
  Transport transport_;
  Gauge gauge_;
  Meter meter_;
  Tally tally_;
  std::vector<Worker> workers_;
  Time now_ = 0;
  std::int64_t updates_ = 0;
  std::int64_t deliveries_ = 0;  // since the last update
};

}  // namespace consensim
