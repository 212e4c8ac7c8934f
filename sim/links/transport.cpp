#include <fmt/format.h>

#include <consensim/sim/links/transport.hpp>

namespace consensim {

using Verdict = Failures::Verdict;

Transport::Transport(const Setup& setup, const Network& network, Scheduler& scheduler,
                     Timeline& timeline, Crashes& crashes, TallyOf tally_of)
    : topology_(setup.topology),
      network_(network),
      interrupt_(setup.options.interrupt),
      scheduler_(scheduler),
      timeline_(timeline),
      crashes_(crashes),
      tally_of_(std::move(tally_of)),
      timing_(setup, network),
      parcels_(make_parcels(setup, network)),
      reverse_(topology_.reverse_links()),
      // Far more than a network holds when it keeps up, and still little memory.
      most_under_way_(2'000'000 + std::size_t{16} * topology_.links()),
      counts_received_(network.energy && !network.medium.watts),
      transmitters_(setup, timing_),
      drained_(topology_.nodes()) {
  if (network.lossy()) failures_.emplace(setup, network);
  if (!network.medium.needs_scheduler()) return;
  unsent_.resize(topology_.nodes());
  if (network.medium.reliable) last_arrivals_.resize(topology_.links());
  Failures* failures = network.has_loss_or_outages() ? &*failures_ : nullptr;
  late_ = network.medium.make({setup, timing_, this, &crashes, failures});
}

void Transport::carry_on(const Event& event) {
  if (interrupt_ != nullptr && *interrupt_) throw Interrupted{};
  now_ = event.time;
  if (event.kind == Event::Kind::medium) {
    --medium_events_;
    return late_->on_event(event);
  }
  const NodeId sender = topology_.receiver(reverse(event.subject));
  if (crashes_.down(sender, now_)) {
    return retry({.link = event.subject, .parcel = event.parcel, .attempt = event.attempt - 1},
                 crashes_.resend_time(crashes_.next(sender, now_), now_));
  }
  try_links(sender, LinkSet::only(event.subject), event.parcel, event.attempt, now_,
            tally_of_(parcels_.label(event.parcel).iteration));
}

void Transport::schedule_once_drained(Event timer, Time now) {
  if (late_ && unsent_[timer.subject].count > 0) {
    Unsent& unsent = unsent_[timer.subject];
    return unsent.timers.push_back({timer, serial_, unsent.count});
  }
  timer.time = after(std::max(now, drained_[timer.subject]), timer.time);
  scheduler_.push(timer);
}

[[gnu::flatten]] void Transport::try_links(NodeId node, LinkSet links, ParcelId parcel,
                                           std::uint32_t attempt, Time now, Tally& tally) {
  const ParcelLabel label = parcels_.label(parcel);
  const std::int64_t bits = timing_.size_of(label.payload);
  const LinkId receivers = links.size();
  const Traffic traffic = traffic_of(bits, label.beacon(), receivers, network_.medium.bit_count);
  tally.add(node, traffic);
  tally.fates.in_flight += traffic.messages;
  parcels_.hold(parcel, receivers);
  if (late_) {
    if (network_.medium.check_message) network_.medium.check_message(bits, links.addressed);
    unsent_[node].count += receivers;
    reports_owed_ += std::size_t{2} * receivers;
    const Try each{node,    links.first,     bits,     now, now, now, parcel,
                   attempt, label.iteration, serial_++};
    if (receivers > 0) late_->take(each, links, {});
    return parcels_.release(parcel);
  }
  const std::span<const Time> delays =
      timing_.delays(timing_.delay_stream(label.draw, attempt), links.first, links.last);
  Time drained = drained_[node];
  const auto arrival = [&](LinkId link, Time left) {
    drained = std::max(drained, left);
    return after(after(left, timing_.latency(link)), delays[link - links.first]);
  };
  if (failures_ || timeline_.has_room()) {
    transmitters_.send(node, links, bits, now, [&](LinkId link, Time start, Time left) {
      const Try made{node, link, bits, now, start, left, parcel, attempt, label.iteration};
      end_try(made, judge(made), arrival(link, left), tally);
    });
  } else {
    transmitters_.send(node, links, bits, now, [&](LinkId link, Time /*start*/, Time left) {
      scheduler_.push({arrival(link, left), Event::Kind::arrival, link, parcel, attempt});
    });
  }
  drained_[node] = drained;
  parcels_.release(parcel);
}

void Transport::sent(const Try& attempt) {
  --reports_owed_;
  Unsent& unsent = unsent_[attempt.sender];
  --unsent.count;
  const Time drained = drained_[attempt.sender] = std::max(drained_[attempt.sender], attempt.left);
  for (Unsent::Timer& timer : unsent.timers) {
    if (attempt.serial >= timer.before || --timer.count > 0) continue;
    timer.event.time = after(drained, timer.event.time);
    scheduler_.push(timer.event);
  }
  std::erase_if(unsent.timers, [](const Unsent::Timer& timer) { return timer.count == 0; });
}

void Transport::travel(const Try& attempt) {
  decide(attempt, judge(attempt), after(attempt.left, timing_.latency(attempt.link)));
}

void Transport::decide(const Try& attempt, Verdict verdict, Time time) {
  --reports_owed_;
  const Stream delays = timing_.delay_stream(parcels_.label(attempt.parcel).draw, attempt.attempt);
  Time arrival = after(time, timing_.delay(delays.bits(attempt.link)));
  if (!last_arrivals_.empty()) {
    arrival = last_arrivals_[attempt.link] = std::max(last_arrivals_[attempt.link], arrival);
  }
  end_try(attempt, verdict, arrival, tally_of_(attempt.iteration));
}

Verdict Transport::judge(const Try& attempt) {
  if (!failures_) return Verdict::arrives;
  return failures_->judge(attempt.sender, attempt.link, parcels_.label(attempt.parcel).draw,
                          attempt.attempt, attempt.start);
}

void Transport::end_try(const Try& attempt, Verdict verdict, Time arrival, Tally& tally) {
  const auto crash =
      crashes_.any()
          ? crashes_.strike(attempt.sender, attempt.handed_over, attempt.left,
                            topology_.receiver(attempt.link), std::min(arrival, attempt.missed))
          : std::nullopt;
  const bool arrives = verdict == Verdict::arrives && !crash;
  if (timeline_.has_room()) add_span(attempt, arrives, arrival);
  if (arrives) {
    return scheduler_.push(
        {arrival, Event::Kind::arrival, attempt.link, attempt.parcel, attempt.attempt});
  }
  if (!parcels_.label(attempt.parcel).beacon()) {
    ++tally.fates.lost;
    --tally.fates.in_flight;
  }
  const Time due = std::max(now_, after(attempt.left, network_.retransmit.value_or(0)));
  if (crash) {
    last_missed_ = std::max(last_missed_, arrival);
    return retry(attempt, crashes_.resend_time(*crash, due));
  }
  if (network_.retransmit && verdict == Verdict::lost) return retry(attempt, due);
  if (network_.resends() && !blockage_) note_blockage(attempt);
  parcels_.release(attempt.parcel);
}

[[gnu::noinline]] void Transport::add_span(const Try& attempt, bool arrives, Time arrival) {
  const bool beacon = parcels_.label(attempt.parcel).beacon();
  const Span::Kind kind = beacon ? Span::Kind::beacon : Span::Kind::message;
  // A try whose sender goes down ends there, and one that had not begun never does.
  const Time cut = arrives ? never : crashes_.next(attempt.sender, attempt.handed_over).from;
  timeline_.add({arrives ? kind : Span::Kind::lost, attempt.sender,
                 topology_.receiver(attempt.link), attempt.iteration, attempt.bits,
                 attempt.start >= cut ? attempt.handed_over : attempt.start,
                 cut < attempt.left ? cut : arrival});
}

[[gnu::noinline]] void Transport::retry(const Try& attempt, std::optional<Time> time) {
  if (!time) return parcels_.release(attempt.parcel);
  scheduler_.push({*time, Event::Kind::retry, attempt.link, attempt.parcel, attempt.attempt + 1});
}

[[gnu::noinline]] void Transport::note_blockage(const Try& attempt) {
  blockage_ = fmt::format("node {} waits for the message of iteration {} from node {}, over {}",
                          topology_.name(topology_.receiver(attempt.link)), attempt.iteration,
                          topology_.name(attempt.sender),
                          network_.medium.reliable ? "a connection that can no longer deliver"
                                                   : "a link whose outage never ends");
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
