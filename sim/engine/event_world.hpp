// What every route on the event scheduler runs in: processors and links, on one clock.
#pragma once

#include <consensim/sim/links/transport.hpp>
#include <consensim/sim/nodes/processors.hpp>

namespace consensim {

struct EventWorld {
  EventWorld(const Setup& setup, const Network& network)
      : timeline(setup.options.record),
        processors(setup, network),
        transport(setup, network, scheduler, timeline) {}

  // These two return when a node that begins at `start` has finished.
  Time compute(NodeId node, std::int64_t iteration, std::uint64_t draw, Time start) {
    return occupy(Span::Kind::compute, node, iteration, start, processors.compute(node, draw), {});
  }
  Time work(NodeId node, std::int64_t iteration, const Work& done, Time start) {
    return occupy(Span::Kind::work, node, iteration, start, processors.price(node, done), done);
  }

  void wake(Event::Kind kind, NodeId node, Time time) {
    scheduler.push({.time = time, .kind = kind, .subject = node});
  }

  Scheduler scheduler;
  Timeline timeline;
  Processors processors;
  Transport transport;

 private:
  Time occupy(Span::Kind kind, NodeId node, std::int64_t iteration, Time start, Time duration,
              const Work& done) {
    if (duration == 0) return start;
    const Time end = after(start, duration);
    if (timeline.has_room()) timeline.add({kind, node, 0, iteration, 0, start, end, done});
    return end;
  }
};

}  // namespace consensim
