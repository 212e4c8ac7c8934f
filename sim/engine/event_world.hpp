// What every route on the event scheduler runs in: processors and links, on one clock.
#pragma once

#include <consensim/sim/links/transport.hpp>
#include <consensim/sim/nodes/processors.hpp>

namespace consensim {

struct EventWorld {
  EventWorld(const Setup& setup, const Network& network, TallyOf tally_of)
      : timeline(setup.options.record),
        processors(setup, network),
        crashes(setup, network),
        transport(setup, network, scheduler, timeline, crashes, std::move(tally_of)) {}

  // These two return when a node that begins at `start` has finished.
  Time compute(NodeId node, std::int64_t iteration, std::uint64_t draw, Time start) {
    return occupy(Span::Kind::compute, node, iteration, start, processors.compute(node, draw), {});
  }
  Time work(NodeId node, std::int64_t iteration, const Work& done, Time start) {
    return occupy(Span::Kind::work, node, iteration, start, processors.price(node, done), done);
  }

  // Nothing wakes a node that never returns. `life` counts its restarts.
  void wake(Event::Kind kind, NodeId node, Time time, std::uint32_t life = 0) {
    if (crashes.is_forever(time)) return;
    scheduler.push({.time = time, .kind = kind, .subject = node, .attempt = life});
  }

  // Who waits for what, when no event is left: an outage or a crash that never ends, or
  // `otherwise`.
  std::string blockage(const std::string& otherwise) const {
    return transport.blockage().value_or(crashes.first_gone().value_or(otherwise));
  }

  Scheduler scheduler;
  Timeline timeline;
  Processors processors;
  Crashes crashes;
  Transport transport;

 private:
  Time occupy(Span::Kind kind, NodeId node, std::int64_t iteration, Time start, Time duration,
              const Work& done) {
    if (duration == 0) return crashes.up_from(node, start);
    return crashes.finish({kind, node, 0, iteration, 0, start, after(start, duration), done},
                          timeline);
  }
};

}  // namespace consensim
