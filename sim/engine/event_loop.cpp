#include <fmt/core.h>

#include <consensim/sim/engine/event_loop.hpp>

namespace consensim {

EventLoop::EventLoop(const Setup& setup, const Network& network, States states, int size)
    : topology_(setup.topology),
      states_(states),
      transport_(setup, network, size),
      gauge_(setup),
      meter_(setup, states, gauge_.read(states)),
      tally_(meter_.new_tally()),
      workers_(topology_.nodes()) {}

RunResult EventLoop::run(Reactor& reactor) {
  for (NodeId node = 0; node < topology_.nodes(); ++node) set_timer(node, 0);
  Scheduler& scheduler = transport_.scheduler();
  while (!meter_.ended() && !scheduler.empty()) {
    const Event event = scheduler.pop();
    now_ = event.time;
    if (!meter_.in_time(now_)) break;
    switch (event.kind) {
      case Event::Kind::timer:
        begin_update(event.subject);
        break;
      case Event::Kind::computed:
        end_update(event.subject, reactor);
        break;
      case Event::Kind::arrival:
        transport_.on_arrival(event, tally_);
        deliver(event, reactor);
        break;
      case Event::Kind::retry:
        transport_.on_retry(event, tally_);
        break;
    }
    if (const auto overload = transport_.overload()) stall(*overload);
  }
  stall("every node waits for a message, but none is under way and no timer is set");
  RunResult result = meter_.take_result();
  result.timeline = transport_.take_timeline();
  return result;
}

void EventLoop::set_timer(NodeId node, Time delay) {
  const Time drained = std::max(now_, transport_.transmitters().drained(node));
  transport_.scheduler().push(
      {.time = after(drained, delay), .kind = Event::Kind::timer, .subject = node});
}

void EventLoop::begin_update(NodeId node) {
  Worker& worker = workers_[node];
  if (worker.computing) {
    ++worker.timers_waiting;
    return;
  }
  worker.computing = true;
  const std::int64_t update = worker.updates + 1;
  transport_.compute(node, update, now_, transport_.timing().compute(node, update));
}

void EventLoop::end_update(NodeId node, Reactor& reactor) {
  Worker& worker = workers_[node];
  worker.computing = false;
  deliveries_ = 0;
  reactor.on_timer(node, ++worker.updates);
  for (const Event& arrival : worker.arrivals_waiting) deliver(arrival, reactor);
  worker.arrivals_waiting.clear();
  if (worker.timers_waiting > 0) {
    --worker.timers_waiting;
    begin_update(node);
  }
  if (++updates_ % topology_.nodes() != 0 || meter_.ended()) return;
  meter_.record(updates_ / topology_.nodes(), now_, tally_, states_, gauge_.read(states_));
  tally_.clear();
}

void EventLoop::deliver(const Event& arrival, Reactor& reactor) {
  const NodeId node = topology_.receiver(arrival.subject);
  if (workers_[node].computing) return workers_[node].arrivals_waiting.push_back(arrival);
  reactor.on_message(node, transport_.reverse(arrival.subject), arrival.parcel);
  // Only updates count towards the limit on iterations, so messages alone could go on for ever.
  const std::int64_t most = 10'000'000 + std::int64_t{100} * topology_.links();
  if (++deliveries_ > most) {
    stall(fmt::format(
        "{} messages in a row have arrived with no update; only a timer counts as one", most));
  }
}

}  // namespace consensim
