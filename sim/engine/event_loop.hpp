// Runs nodes that wait for no one: event methods, and round methods under `async`.
//
// An update reads its inputs when it begins and shows its results when it ends, and whatever comes
// in between waits for it. So its call is made once its `compute` time has passed. Only then is its
// work known, and the node stays busy for the price of that before anything leaves it.
#pragma once

#include <string>
#include <vector>

#include <consensim/sim/engine/event_world.hpp>
#include <consensim/sim/measure/monitor.hpp>

namespace consensim {

// The nodes' side of the loop. The first two make the method's calls, and `charge` each.
class Reactor {
 public:
  virtual ~Reactor() = default;
  // `update` counts the node's updates from 1.
  virtual void on_timer(NodeId node, std::int64_t update) = 0;
  // Takes over a parcel that came to `inbox`, the node's link to the sender. Returns whether the
  // method was called.
  virtual bool on_message(NodeId node, LinkId inbox, ParcelId parcel) = 0;
  // The work is done, so what the calls asked for can happen.
  virtual void on_done(NodeId node) = 0;
  // The node loses all that it kept or had yet to do, and starts again.
  virtual Work restart(NodeId node) = 0;
};

class EventLoop {
 public:
  EventLoop(const Setup& setup, const Network& network, Reactor& reactor, States states);

  RunResult run(const WorkOfAll& start);

  // For the reactor.
  Time now() const { return now_; }
  EventWorld& world() { return world_; }
  Tally& tally() { return tally_; }
  std::int64_t updates(NodeId node) const { return workers_[node].updates; }
  // Returns the price.
  Time charge(NodeId node, const Work& work);
  void set_timer(NodeId node, Time delay);
  void stall(std::string reason) { monitor_.stall(std::move(reason)); }

 private:
  struct Worker {
    enum class Task : std::uint8_t { none, start, update, message };

    Task task = Task::none;
    std::uint32_t life = 0;  // how often it has restarted; events of an earlier one are void
    std::int64_t updates = 0;
    std::int64_t timers_waiting = 0;
    Work work;       // of the task so far
    Time until = 0;  // when that is done
    // Arrivals are read in batches, last first in `batch`. A timer that is due comes between two
    // batches, so that a flood of messages cannot keep it waiting for ever.
    std::vector<Event> arrivals_waiting;
    std::vector<Event> batch;
  };

  void handle(const Event& event);
  // Returns whether a crash has dealt with the node's own event.
  bool handle_crash(const Event& event);
  void wake(Event::Kind kind, NodeId node, Time time) {
    world_.wake(kind, node, time, workers_[node].life);
  }
  void start_node(NodeId node, const Work& work);
  void begin_update(NodeId node);
  void read(NodeId node, const Event& arrival);
  // Ends the task if its work is done, and otherwise schedules the `worked` event.
  bool try_to_end_task(NodeId node);
  void take_up_waiting(NodeId node, bool after_update);
  void count_update();

  const Topology& topology_;
  Reactor& reactor_;
  States live_;
  EventWorld world_;
  // Where work takes time, an estimate shows only once the call that made it has ended.
  Snapshot shown_;
  Gauge gauge_;
  Monitor monitor_;
  Tally tally_;
  std::vector<Worker> workers_;
  Time now_ = 0;
  std::int64_t updates_ = 0;
  std::int64_t deliveries_ = 0;  // since the last update
  std::size_t unread_ = 0;
};

}  // namespace consensim
