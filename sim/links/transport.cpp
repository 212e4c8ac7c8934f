#include <fmt/core.h>

#include <consensim/sim/links/transport.hpp>
#include <consensim/sim/memory.hpp>

namespace consensim {

Transport::Transport(const Setup& setup, const Network& network, Scheduler& scheduler,
                     Timeline& timeline)
    : topology_(setup.topology),
      network_(network),
      interrupt_(setup.options.interrupt),
      scheduler_(scheduler),
      timeline_(timeline),
      timing_(setup, network),
      transmitters_(topology_, timing_),
      parcels_(setup.method.shape == Shape::token ? 0 : setup.size_of(setup.method.layout.message),
               topology_.links(),
               static_cast<std::size_t>(
                   usual_parcels(setup.method, network, topology_.nodes(), topology_.edges()))),
      reverse_(topology_.reverse_links()),
      // Far more than a network holds when it keeps up, and still little memory.
      most_under_way_(2'000'000 + std::size_t{16} * topology_.links()) {
  if (network.lossy()) failures_.emplace(setup, network);
}

void Transport::on_retry(const Event& retry, Tally& tally) {
  if (interrupt_ != nullptr && *interrupt_) throw Interrupted{};
  const LinkId link = retry.subject;
  try_links(topology_.receiver(reverse(link)), LinkSet::only(link), retry.parcel, retry.attempt,
            retry.time, tally);
}

[[gnu::flatten]] void Transport::try_links(NodeId node, LinkSet links, ParcelId parcel,
                                           std::uint32_t attempt, Time now, Tally& tally) {
  const Label label = parcels_.label(parcel);
  const std::int64_t bits = timing_.size_of(label.payload);
  const std::span<const Time> delays =
      timing_.delays(timing_.delay_stream(label.draw, attempt), links.first, links.last);
  const LinkId receivers = links.size();
  std::int64_t lost = 0;
  parcels_.hold(parcel, receivers);
  const auto arrival_on = [&](LinkId link, Time left) -> Event {
    const Time time = after(after(left, timing_.latency(link)), delays[link - links.first]);
    return {time, Event::Kind::arrival, link, parcel, attempt};
  };
  if (failures_ || timeline_.has_room()) {
    transmitters_.send(node, links, bits, now, [&](LinkId link, Time start, Time left) {
      lost += follow(node, arrival_on(link, left), start, left) ? 0 : 1;
    });
  } else {
    transmitters_.send(node, links, bits, now, [&](LinkId link, Time /*start*/, Time left) {
      scheduler_.push(arrival_on(link, left));
    });
  }
  parcels_.release(parcel);

  const Traffic traffic = traffic_of(bits, label.beacon(), receivers, network_.medium);
  tally.add(node, traffic);
  if (label.beacon()) return;
  tally.fates.lost += lost;
  tally.fates.in_flight += traffic.messages - lost;
}

bool Transport::follow(NodeId node, const Event& arrival, Time start, Time left) {
  const Label& label = parcels_.label(arrival.parcel);
  const LinkId link = arrival.subject;
  const auto verdict = failures_ ? failures_->judge(node, link, label.draw, arrival.attempt, start)
                                 : Failures::Verdict::arrives;
  const bool arrives = verdict == Failures::Verdict::arrives;
  if (timeline_.has_room()) {
    const Span::Kind kind = label.beacon() ? Span::Kind::beacon : Span::Kind::message;
    timeline_.add({arrives ? kind : Span::Kind::lost, node, topology_.receiver(link),
                   label.iteration, timing_.size_of(label.payload), start, arrival.time});
  }
  if (arrives) {
    scheduler_.push(arrival);
  } else {
    const Time again = after(left, network_.retransmit.value_or(0));
    lose(node, {again, Event::Kind::retry, link, arrival.parcel, arrival.attempt + 1}, verdict);
  }
  return arrives;
}

[[gnu::noinline]] void Transport::lose(NodeId node, Event retry, Failures::Verdict verdict) {
  if (network_.retransmit && verdict == Failures::Verdict::lost) return scheduler_.push(retry);
  if (network_.retransmit && !blockage_) {
    blockage_ = fmt::format(
        "node {} waits for the message of iteration {} from node {}, over a link whose outage "
        "never ends",
        topology_.name(topology_.receiver(retry.subject)), parcels_.label(retry.parcel).iteration,
        topology_.name(node));
  }
  parcels_.release(retry.parcel);
}

std::string Transport::describe_overload(std::size_t unread) const {
  if (unread > scheduler_.size()) {
    return fmt::format("{} messages wait to be read: they come faster than nodes can do their work",
                       unread);
  }
  return fmt::format(
      "over {} messages wait for transmitters or are under way: nodes send faster than the links "
      "carry",
      most_under_way_);
}

}  // namespace consensim
