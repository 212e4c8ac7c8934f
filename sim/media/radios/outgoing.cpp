#include <stdexcept>

#include <fmt/format.h>

#include <consensim/sim/media/radios/outgoing.hpp>

namespace consensim {
namespace {

// With `retransmit`, a crowd of nodes that cannot hear each other can jam a receiver for ever.
constexpr std::int64_t most_collisions = 100'000;

}  // namespace

Outgoing::Outgoing(const MediumContext& context, const Radio& radio)
    : topology_(context.setup.topology),
      radio_(radio),
      outcomes_(*context.outcomes),
      crashes_(*context.crashes),
      failures_(context.failures),
      retransmits_(context.timing.network().retransmit.has_value()),
      reverse_(failures_ != nullptr ? topology_.reverse_links() : std::vector<LinkId>()),
      queues_(topology_.nodes()) {}

void Outgoing::add(const Try& each, LinkSet links) {
  Queue& queue = queues_[each.sender];
  const std::size_t first = queue.entries.size();
  links.for_each([&](LinkId link) { queue.entries.push({each.on(link)}); });
  if (radio_.broadcast && !links.addressed) queue.entries[first].together = links.size();
  if (first == 0) load(queue);
}

void Outgoing::load(Queue& queue) const {
  const Entry& first = queue.entries.front();
  queue.frame = {.is_broadcast = first.together > 0,
                 .link = first.attempt.link,
                 .receiver = topology_.receiver(first.attempt.link)};
  queue.bytes_left = bytes_in(first.attempt.bits);
  queue.begun = queue.decided = false;
  cut_frame(queue);
}

void Outgoing::cut_frame(Queue& queue) const {
  queue.frame.bits = radio_.frame_bits(queue.bytes_left);
  queue.frame.duration = radio_.frame_time(queue.bytes_left);
  queue.tries = 0;
  queue.frame_arrived = false;
}

void Outgoing::begin(NodeId node, Time now) {
  Queue& queue = queues_[node];
  if (!std::exchange(queue.begun, true)) {
    for (Entry& entry : queue.current()) entry.attempt.start = now;
  }
  queue.frame_start = now;
  ++queue.tries;
  ++queue.frames_sent;
  outcomes_.count(message(node), node, {.bits = queue.frame.bits});
}

bool Outgoing::judge(const Queue& queue, Entry& entry, bool reached, Time now) {
  Try& attempt = entry.attempt;
  auto verdict = failures_ == nullptr ? Failures::Verdict::arrives
                                      : failures_->judge(attempt.sender, attempt.link,
                                                         queue.frames_sent, 0, queue.frame_start);
  const Time down = up_until(topology_.receiver(attempt.link), queue.frame_start);
  if (verdict == Failures::Verdict::arrives && !reached) {
    verdict = Failures::Verdict::lost;
    collisions_in_a_row_ += down < now ? 0 : 1;
  }
  if (down < now && !queue.frame_arrived) attempt.missed = down;
  const bool got = verdict == Failures::Verdict::arrives;
  // A broadcast's frame has one chance, and any other as many as it has tries.
  if (queue.frame.is_broadcast ? !got : !queue.frame_arrived) entry.verdict = verdict;
  if (got && !queue.frame.is_broadcast) attempt.missed = never;
  return got;
}

bool Outgoing::settle(Queue& queue, bool got, Time now) {
  if (retransmits_ && collisions_in_a_row_ > most_collisions) {
    throw std::runtime_error(
        fmt::format("the air is jammed: {} frames have collided since a message last arrived; "
                    "lengthen network.retransmit, or use \"medium\": \"tdma\"",
                    most_collisions));
  }
  if (queue.frame.is_broadcast) {
    next_frame(queue, now);
    return false;
  }
  if (!got) return false;
  queue.frame_arrived = true;
  Try& attempt = queue.entries.front().attempt;
  // The receiver has the message now, whatever becomes of the acknowledgement.
  if (queue.bytes_left <= radio_.frame_bytes && !std::exchange(queue.decided, true)) {
    attempt.left = now;
    collisions_in_a_row_ = 0;
    outcomes_.decide(attempt, Failures::Verdict::arrives, now);
  }
  outcomes_.count(attempt, queue.frame.receiver, {.bits = radio_.ack_bits});
  return true;
}

bool Outgoing::answer_passes(const Frame& frame, Time start) {
  return failures_ == nullptr || failures_->judge(frame.receiver, reverse_[frame.link], answers_++,
                                                  1, start) == Failures::Verdict::arrives;
}

bool Outgoing::unanswered(NodeId node, Time now) {
  if (queues_[node].tries < radio_.tries) return true;
  give_up(node, now);
  return false;
}

// The frames after it would be of no use.
void Outgoing::give_up(NodeId node, Time now) {
  for (Entry& entry : queues_[node].current()) {
    if (entry.verdict == Failures::Verdict::arrives) entry.verdict = Failures::Verdict::lost;
    if (!queues_[node].begun) entry.attempt.start = now;
  }
  finish(queues_[node], now);
}

void Outgoing::next_frame(Queue& queue, Time now) {
  queue.bytes_left -= radio_.frame_bytes;
  if (queue.bytes_left > 0) return cut_frame(queue);
  finish(queue, now);
}

void Outgoing::finish(Queue& queue, Time now) {
  const std::span<Entry> done = queue.current();
  for (Entry& entry : done) {
    entry.attempt.left = now;
    outcomes_.sent(entry.attempt);
    if (entry.verdict == Failures::Verdict::arrives) collisions_in_a_row_ = 0;
    if (!queue.decided) outcomes_.decide(entry.attempt, entry.verdict, now);
  }
  queue.entries.pop(done.size());
  if (!queue.entries.empty()) load(queue);
}

void Outgoing::drop_crashed(NodeId node, Time now) {
  while (!queues_[node].entries.empty()) {
    const Time crash = crashes_.next(node, message(node).handed_over).from;
    if (crash > now || crash == never) return;
    // A crash costs only what has not left before it.
    give_up(node, std::max(now, crash + 1));
  }
}

}  // namespace consensim
