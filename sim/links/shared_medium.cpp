#include <utility>

#include <consensim/sim/links/shared_medium.hpp>

namespace consensim {

SharedMedium::SharedMedium(const Topology& topology, const Timing& timing, Scheduler& scheduler)
    : scheduler_(scheduler),
      flows_(topology, timing),
      queues_(topology.links()),
      sending_(topology.nodes()) {
  entries_.reserve(topology.links());
}

void SharedMedium::hand_over(const Try& attempt, std::int64_t bits) {
  if (free_ == none) {
    free_ = static_cast<std::uint32_t>(entries_.size());
    entries_.emplace_back();
  }
  const std::uint32_t entry = std::exchange(free_, entries_[free_].next);
  entries_[entry] = {attempt, bits, serial_++};
  ++waiting_;
  ++sending_[attempt.sender].count;
  Queue& queue = queues_[attempt.link];
  (queue.first == none ? queue.first : entries_[queue.last].next) = entry;
  queue.last = entry;
  if (queue.first == entry) begin(entry, attempt.handed_over);
}

void SharedMedium::begin(std::uint32_t entry, Time now) {
  Try& attempt = entries_[entry].attempt;
  attempt.start = now;
  flows_.start(attempt.sender, attempt.link, entries_[entry].bits, now);
}

void SharedMedium::advance(Time limit) {
  if (!scheduler_.empty()) {
    // More may start at this instant, and all are settled together.
    if (!flows_.settled() && scheduler_.next_time() <= flows_.changed_at()) return;
    limit = std::min(limit, scheduler_.next_time());
  }
  flows_.settle();
  if (!flows_.any_ends() || flows_.first_end() > limit) return;
  const Time now = flows_.first_end();
  while (flows_.any_ends() && flows_.first_end() == now) end(flows_.first_link(), now);
}

void SharedMedium::end(LinkId link, Time now) {
  flows_.finish(link, now);
  const std::uint32_t index = queues_[link].first;
  Entry& entry = entries_[index];
  entry.attempt.left = now;
  scheduler_.push(
      {.time = now, .kind = Event::Kind::left, .subject = index, .parcel = entry.attempt.parcel});
  queues_[link].first = entry.next;
  if (entry.next != none) begin(entry.next, now);

  --waiting_;
  Sending& sending = sending_[entry.attempt.sender];
  --sending.count;
  for (Deferred& deferred : sending.timers) {
    if (entry.serial >= deferred.before || --deferred.count > 0) continue;
    deferred.timer.time = after(now, deferred.timer.time);
    scheduler_.push(deferred.timer);
  }
  std::erase_if(sending.timers, [](const Deferred& deferred) { return deferred.count == 0; });
}

Try SharedMedium::take(const Event& left) {
  entries_[left.subject].next = std::exchange(free_, left.subject);
  return entries_[left.subject].attempt;
}

bool SharedMedium::defer(const Event& timer) {
  Sending& sending = sending_[timer.subject];
  if (sending.count == 0) return false;
  sending.timers.push_back({timer, serial_, sending.count});
  return true;
}

}  // namespace consensim
