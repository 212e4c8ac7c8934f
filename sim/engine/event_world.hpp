// What every route on the event scheduler runs in: processors and links, on one clock.
#pragma once

#include <consensim/sim/links/transport.hpp>
#include <consensim/sim/nodes/processors.hpp>

namespace consensim {

struct EventWorld {
  EventWorld(const Setup& setup, const Network& network);

  // Whether the scheduler has an event, or one by `limit`. It may be popped only after this.
  bool has_event() {
    transport.advance(never);
    return !scheduler.empty();
  }
  bool has_event(Time limit) {
    transport.advance(limit);
    return !scheduler.empty() && scheduler.next_time() <= limit;
  }

  // These two return when a node that begins at `start` has finished. It pauses while it is down.
  Time compute(NodeId node, std::int64_t iteration, std::uint64_t draw, Time start) {
    return occupy(Span::Kind::compute, node, iteration, start, processors.compute(node, draw), {});
  }
  Time work(NodeId node, std::int64_t iteration, const Work& done, Time start) {
    return occupy(Span::Kind::work, node, iteration, start, processors.price(node, done), done);
  }

  // Nothing wakes a node that never returns. `life` counts its restarts.
  void wake(Event::Kind kind, NodeId node, Time time, std::uint32_t life = 0) {
    if (crashes && time == never) return;
    scheduler.push({.time = time, .kind = kind, .subject = node, .attempt = life});
  }

  // Which nodes an error at this time is taken over. Empty for all.
  std::span<const std::uint8_t> working(Time time) {
    return crashes ? crashes->all_working(time) : std::span<const std::uint8_t>();
  }
  // Who waits for what, when no event is left: an outage or a crash that never ends, or
  // `otherwise`.
  std::string blockage(const std::string& otherwise) const;

  Scheduler scheduler;
  Timeline timeline;
  Processors processors;
  std::optional<Crashes> crashes;
  Transport transport;

 private:
  Time occupy(Span::Kind kind, NodeId node, std::int64_t iteration, Time start, Time duration,
              const Work& done) {
    if (duration == 0 && !crashes) return start;
    const Time end = after(start, duration);
    if (crashes) return occupy_between_crashes({kind, node, 0, iteration, 0, start, end, done});
    if (timeline.has_room()) timeline.add({kind, node, 0, iteration, 0, start, end, done});
    return end;
  }
  Time occupy_between_crashes(Span span);
};

}  // namespace consensim
