#include <consensim/sim/engine/event_world.hpp>

namespace consensim {

EventWorld::EventWorld(const Setup& setup, const Network& network)
    : timeline(setup.options.record),
      processors(setup, network),
      crashes(network.crashes.any() ? std::make_optional<Crashes>(setup, network) : std::nullopt),
      transport(setup, network, scheduler, timeline, crashes ? &*crashes : nullptr) {}

std::string EventWorld::blockage(const std::string& otherwise) const {
  if (transport.blockage()) return *transport.blockage();
  return crashes ? crashes->first_gone().value_or(otherwise) : otherwise;
}

// The timeline gets a span for each stretch in which the node is up, with the work on the first.
Time EventWorld::occupy_between_crashes(Span span) {
  Time left = span.end - span.start;
  span.start = crashes->up_from(span.node, span.start);
  while (left > 0 && span.start != never) {
    span.end = std::min(after(span.start, left), crashes->next(span.node, span.start).from);
    if (timeline.has_room()) timeline.add(span);
    left -= span.end - span.start;
    span.work = {};
    span.start = crashes->up_from(span.node, span.end);
  }
  return span.start;
}

}  // namespace consensim
