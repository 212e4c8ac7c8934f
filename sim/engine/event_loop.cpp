#include <fmt/format.h>

#include <consensim/sim/engine/event_loop.hpp>

namespace consensim {

EventLoop::EventLoop(const Setup& setup, const Network& network, Reactor& reactor, States states)
    : topology_(setup.topology),
      reactor_(reactor),
      live_(states),
      world_(setup, network, [this](std::int64_t) -> Tally& { return tally_; }),
      shown_(world_.processors.priced() ? topology_.nodes() : 0, setup.problem.dimension()),
      gauge_(setup),
      monitor_(setup, network, states, gauge_.read(states)),
      tally_(monitor_.new_tally()),
      workers_(topology_.nodes()) {
  shown_.take_all(live_);
}

RunResult EventLoop::run(const WorkOfAll& start) {
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    start_node(node, start.by_node[node]);
  }
  while (!monitor_.ended() && world_.transport.has_event()) {
    const Event event = world_.scheduler.pop();
    now_ = event.time;
    if (!monitor_.in_time(now_)) break;
    handle(event);
    if (const auto overload = world_.transport.overload(unread_)) stall(*overload);
  }
  stall(
      world_.blockage("every node waits for a message, but none is under way and no timer is set"));
  RunResult result = monitor_.take_result();
  result.timeline = world_.timeline.take();
  return result;
}

[[gnu::always_inline]] inline void EventLoop::handle(const Event& event) {
  if (event.in_transport()) return world_.transport.carry_on(event);
  const bool arrival = event.kind == Event::Kind::arrival;
  if (world_.crashes.any() && !arrival && handle_crash(event)) return;
  const NodeId node = arrival ? topology_.receiver(event.subject) : event.subject;
  Worker& worker = workers_[node];
  const Worker::Task task = worker.task;
  if (arrival) {
    world_.transport.on_arrival(event, tally_);
    if (task == Worker::Task::none) return read(node, event);
    ++unread_;
    return worker.arrivals_waiting.push_back(event);
  }
  if (event.kind == Event::Kind::timer) {
    if (task == Worker::Task::none) return begin_update(node);
    ++worker.timers_waiting;
    return;
  }
  if (event.kind == Event::Kind::computed) {
    deliveries_ = 0;
    reactor_.on_timer(node, ++worker.updates);
  }
  if (!try_to_end_task(node)) return;
  take_up_waiting(node, task == Worker::Task::update);
  if (task == Worker::Task::update) count_update();
}

void EventLoop::start_node(NodeId node, const Work& work) {
  workers_[node].task = Worker::Task::start;
  if (world_.crashes.any()) wake(Event::Kind::returned, node, world_.crashes.next_restart(node));
  charge(node, work);
  try_to_end_task(node);
  set_timer(node, 0);
}

bool EventLoop::handle_crash(const Event& event) {
  const NodeId node = event.subject;
  Worker& worker = workers_[node];
  if (event.attempt != worker.life) return true;
  if (event.kind == Event::Kind::returned && world_.crashes.restarts(node, now_)) {
    for (const std::vector<Event>* unread : {&worker.batch, &worker.arrivals_waiting}) {
      for (const Event& arrival : *unread) world_.transport.parcels().release(arrival.parcel);
      unread_ -= unread->size();
    }
    tally_.add_work(node, worker.work);
    worker = {.life = worker.life + 1, .updates = worker.updates};
    start_node(node, reactor_.restart(node));
    return true;
  }
  // Only a timer can meet a node that is down, since work pauses.
  if (!world_.crashes.down(node, now_)) return false;
  wake(event.kind, node, world_.crashes.up_from(node, now_));
  return true;
}

Time EventLoop::charge(NodeId node, const Work& work) {
  Worker& worker = workers_[node];
  const Time start = std::max(worker.until, now_);
  worker.work += work;
  worker.until = world_.work(node, worker.updates, work, start);
  return worker.until - start;
}

void EventLoop::set_timer(NodeId node, Time delay) {
  world_.transport.schedule_once_drained(
      {.time = delay, .kind = Event::Kind::timer, .subject = node, .attempt = workers_[node].life},
      now_);
}

void EventLoop::begin_update(NodeId node) {
  Worker& worker = workers_[node];
  worker.task = Worker::Task::update;
  const std::int64_t update = worker.updates + 1;
  wake(Event::Kind::computed, node, world_.compute(node, update, update, now_));
}

void EventLoop::read(NodeId node, const Event& arrival) {
  if (reactor_.on_message(node, world_.transport.reverse(arrival.subject), arrival.parcel)) {
    workers_[node].task = Worker::Task::message;
    try_to_end_task(node);
  }
  // Only updates count towards the limit on iterations, so messages alone could go on for ever.
  const std::int64_t most = 10'000'000 + std::int64_t{100} * topology_.links();
  if (++deliveries_ > most) {
    stall(fmt::format(
        "{} messages in a row have arrived with no update; only a timer counts as one", most));
  }
}

bool EventLoop::try_to_end_task(NodeId node) {
  Worker& worker = workers_[node];
  if (worker.until > now_) {
    wake(Event::Kind::worked, node, worker.until);
    return false;
  }
  tally_.add_work(node, std::exchange(worker.work, {}));
  if (world_.processors.priced()) shown_.take(node, live_);
  if (std::exchange(worker.task, Worker::Task::none) != Worker::Task::start) reactor_.on_done(node);
  return true;
}

void EventLoop::take_up_waiting(NodeId node, bool after_update) {
  Worker& worker = workers_[node];
  const auto next_batch = [&] {
    worker.batch.swap(worker.arrivals_waiting);
    std::ranges::reverse(worker.batch);
  };
  if (after_update) next_batch();
  while (worker.task == Worker::Task::none) {
    if (!worker.batch.empty()) {
      const Event arrival = worker.batch.back();
      worker.batch.pop_back();
      --unread_;
      read(node, arrival);
    } else if (worker.timers_waiting > 0) {
      --worker.timers_waiting;
      begin_update(node);
    } else if (!worker.arrivals_waiting.empty()) {
      next_batch();
    } else {
      return;
    }
  }
}

void EventLoop::count_update() {
  if (++updates_ % topology_.nodes() != 0 || monitor_.ended()) return;
  const States states = world_.processors.priced() ? shown_.states() : live_;
  monitor_.record(updates_ / topology_.nodes(), now_, tally_, states,
                  gauge_.read(states, world_.crashes.all_working(now_)));
  tally_.clear();
}

}  // namespace consensim
