#include <fmt/core.h>

#include <consensim/sim/links/transport.hpp>

namespace consensim {

Transport::Transport(const Setup& setup, const Network& network, int size)
    : topology_(setup.topology),
      network_(network),
      options_(setup.options),
      timing_(setup, network),
      transmitters_(topology_, timing_),
      parcels_(size, topology_.links()),
      reverse_(topology_.reverse_links()) {
  if (network.lossy()) failures_.emplace(setup, network);
}

void Transport::compute(NodeId node, std::int64_t iteration, Time now, Time duration) {
  const Time end = after(now, duration);
  scheduler_.push({.time = end, .kind = Event::Kind::computed, .subject = node});
  if (duration > 0 && recording()) {
    timeline_.push_back({.node = node, .iteration = iteration, .start = now, .end = end});
  }
}

void Transport::on_retry(const Event& retry, Tally& tally) {
  if (options_.interrupt != nullptr && *options_.interrupt) throw Interrupted{};
  const LinkId link = retry.subject;
  try_links(topology_.receiver(reverse(link)), link, link + 1, retry.parcel, retry.attempt,
            retry.time, tally);
}

void Transport::try_links(NodeId node, LinkId first, LinkId last, ParcelId parcel,
                          std::uint32_t attempt, Time now, Tally& tally) {
  const Label label = parcels_.label(parcel);
  const std::int64_t bits = timing_.size_of(label.payload);
  const std::span<const Time> delays =
      timing_.delays(timing_.delay_stream(label.exchange, attempt), first, last);
  std::int64_t lost = 0;
  parcels_.hold(parcel, last - first);
  transmitters_.send(node, first, last, bits, now, [&](LinkId link, Time start, Time left) {
    const Time arrival = after(after(left, timing_.latency(link)), delays[link - first]);
    const auto verdict = failures_ ? failures_->judge(node, link, label.exchange, attempt, start)
                                   : Failures::Verdict::arrives;
    Span::Kind kind = label.beacon() ? Span::Kind::beacon : Span::Kind::message;
    if (verdict == Failures::Verdict::arrives) {
      scheduler_.push({arrival, Event::Kind::arrival, link, parcel, attempt});
    } else {
      lose(node,
           {after(left, network_.retransmit.value_or(0)), Event::Kind::retry, link, parcel,
            attempt + 1},
           verdict);
      kind = Span::Kind::lost;
      ++lost;
    }
    if (recording()) {
      timeline_.push_back(
          {kind, node, topology_.receiver(link), label.iteration, bits, start, arrival});
    }
  });
  parcels_.release(parcel);

  const Traffic traffic = traffic_of(bits, label.beacon(), last - first, network_.medium);
  tally.add(node, traffic);
  if (label.beacon()) return;
  tally.fates.lost += lost;
  tally.fates.in_flight += traffic.messages - lost;
}

void Transport::lose(NodeId node, Event retry, Failures::Verdict verdict) {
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

std::optional<std::string> Transport::overload() const {
  // Far more than a network holds when it keeps up, and still little memory.
  const std::size_t most = 2'000'000 + std::size_t{16} * topology_.links();
  if (scheduler_.size() <= most) return std::nullopt;
  return fmt::format(
      "over {} messages wait for transmitters or are under way: nodes send faster than the links "
      "carry",
      most);
}

}  // namespace consensim
