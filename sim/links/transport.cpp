#include <fmt/format.h>

#include <consensim/sim/links/transport.hpp>
#include <consensim/sim/checks/memory.hpp>

namespace consensim {
namespace {

// Under `local` nodes wait for each other, so what a crash has cost is always sent again. A barrier
// waits for no node that is down, so there it never is.
bool resends_after_crashes(const Method& method, const Network& network) {
  if (method.shape == Shape::rounds && network.sync == Sync::local) return true;
  if (method.shape == Shape::rounds && network.sync == Sync::barrier) return false;
  return network.retransmit.has_value();
}

Event retry_of(const Try& attempt, const Network& network) {
  return {after(attempt.left, network.retransmit.value_or(0)), Event::Kind::retry, attempt.link,
          attempt.parcel, attempt.attempt + 1};
}

}  // namespace

Transport::Transport(const Setup& setup, const Network& network, Scheduler& scheduler,
                     Timeline& timeline, Crashes* crashes)
    : topology_(setup.topology),
      network_(network),
      interrupt_(setup.options.interrupt),
      scheduler_(scheduler),
      timeline_(timeline),
      crashes_(crashes),
      resends_after_crashes_(resends_after_crashes(setup.method, network)),
      timing_(setup, network),
      transmitters_(topology_, timing_),
      parcels_(make_parcels(setup, network)),
      reverse_(topology_.reverse_links()),
      // Far more than a network holds when it keeps up, and still little memory.
      most_under_way_(2'000'000 + std::size_t{16} * topology_.links()) {
  if (network.medium == Medium::shared) shared_.emplace(topology_, timing_, scheduler);
  if (network.lossy()) failures_.emplace(setup, network);
}

void Transport::carry_on(const Event& event, Tally& tally) {
  if (interrupt_ != nullptr && *interrupt_) throw Interrupted{};
  if (event.kind == Event::Kind::left) {
    const Try attempt = shared_->take(event);
    const Stream delays = timing_.delay_stream(parcels_.label(event.parcel).draw, attempt.attempt);
    return follow(attempt, timing_.delay(delays.bits(attempt.link)), tally);
  }
  const NodeId sender = topology_.receiver(reverse(event.subject));
  if (crashes_ != nullptr && crashes_->down(sender, event.time)) {
    return retry_after_crash(event, crashes_->next(sender, event.time));
  }
  try_links(sender, LinkSet::only(event.subject), event.parcel, event.attempt, event.time, tally);
}

void Transport::schedule_once_drained(Event timer, Time now) {
  if (shared_ && shared_->defer(timer)) return;
  timer.time = after(std::max(now, transmitters_.drained(timer.subject)), timer.time);
  scheduler_.push(timer);
}

[[gnu::flatten]] void Transport::try_links(NodeId node, LinkSet links, ParcelId parcel,
                                           std::uint32_t attempt, Time now, Tally& tally) {
  const ParcelLabel label = parcels_.label(parcel);
  const std::int64_t bits = timing_.size_of(label.payload);
  const LinkId receivers = links.size();
  const Traffic traffic = traffic_of(bits, label.beacon(), receivers, network_.medium);
  tally.add(node, traffic);
  tally.fates.in_flight += traffic.messages;
  parcels_.hold(parcel, receivers);
  if (shared_) {
    links.for_each(
        [&](LinkId link) { shared_->hand_over({node, link, parcel, attempt, now}, bits); });
    return parcels_.release(parcel);
  }
  const std::span<const Time> delays =
      timing_.delays(timing_.delay_stream(label.draw, attempt), links.first, links.last);
  if (failures_ || timeline_.has_room()) {
    transmitters_.send(node, links, bits, now, [&](LinkId link, Time start, Time left) {
      follow({node, link, parcel, attempt, now, start, left}, delays[link - links.first], tally);
    });
  } else {
    transmitters_.send(node, links, bits, now, [&](LinkId link, Time start, Time left) {
      scheduler_.push(
          arrival_of({node, link, parcel, attempt, now, start, left}, delays[link - links.first]));
    });
  }
  parcels_.release(parcel);
}

void Transport::follow(const Try& attempt, Time delay, Tally& tally) {
  using Verdict = Failures::Verdict;
  const ParcelLabel& label = parcels_.label(attempt.parcel);
  const Event arrival = arrival_of(attempt, delay);
  const Verdict verdict = failures_ ? failures_->judge(attempt.sender, attempt.link, label.draw,
                                                       attempt.attempt, attempt.start)
                                    : Verdict::arrives;
  const auto crash = crashes_ != nullptr ? crash_met(attempt, arrival.time) : std::nullopt;
  const bool arrives = verdict == Verdict::arrives && !crash;
  if (timeline_.has_room()) {
    const Span::Kind kind = label.beacon() ? Span::Kind::beacon : Span::Kind::message;
    Span span{arrives ? kind : Span::Kind::lost,
              attempt.sender,
              topology_.receiver(attempt.link),
              label.iteration,
              timing_.size_of(label.payload),
              attempt.start,
              arrival.time};
    // A try whose sender goes down ends there, and one that had not begun never does.
    const Time cut = crash ? crashes_->next(attempt.sender, attempt.handed_over).from : never;
    if (cut < attempt.left) span.end = cut;
    if (span.start >= cut) span.start = attempt.handed_over;
    timeline_.add(span);
  }
  if (arrives) return scheduler_.push(arrival);
  if (!label.beacon()) {
    ++tally.fates.lost;
    --tally.fates.in_flight;
  }
  if (!crash) return retry_after_loss(attempt, verdict);
  last_missed_ = std::max(last_missed_, arrival.time);
  retry_after_crash(retry_of(attempt, network_), *crash);
}

[[gnu::noinline]] std::optional<Downtime> Transport::crash_met(const Try& attempt, Time arrival) {
  const Downtime own = crashes_->next(attempt.sender, attempt.handed_over);
  if (own.from < attempt.left) return own;
  const Downtime other = crashes_->next(topology_.receiver(attempt.link), arrival);
  if (other.from <= arrival && other.from != never) return other;
  return std::nullopt;
}

[[gnu::noinline]] void Transport::retry_after_crash(Event retry, const Downtime& downtime) {
  if (!resends_after_crashes_ || downtime.until == never) return parcels_.release(retry.parcel);
  retry.time = std::max(retry.time, downtime.until);
  scheduler_.push(retry);
}

[[gnu::noinline]] void Transport::retry_after_loss(const Try& attempt, Failures::Verdict verdict) {
  if (network_.retransmit && verdict == Failures::Verdict::lost) {
    return scheduler_.push(retry_of(attempt, network_));
  }
  if (network_.retransmit && !blockage_) {
    blockage_ = fmt::format(
        "node {} waits for the message of iteration {} from node {}, over a link whose outage "
        "never ends",
        topology_.name(topology_.receiver(attempt.link)), parcels_.label(attempt.parcel).iteration,
        topology_.name(attempt.sender));
  }
  parcels_.release(attempt.parcel);
}

std::string Transport::describe_overload(std::size_t unread) const {
  if (2 * unread > most_under_way_) {
    return fmt::format("{} messages wait to be read: they come faster than nodes can do their work",
                       unread);
  }
  return fmt::format(
      "over {} messages wait for transmitters or are under way: nodes send faster than the links "
      "carry",
      most_under_way_);
}

}  // namespace consensim
