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
      reverse_(topology_.reverse_links()) {
  if (network.lossy()) failures_.emplace(setup, network);
}

void Transport::on_retry(const Event& retry, Tally& tally) {
  if (interrupt_ != nullptr && *interrupt_) throw Interrupted{};
  const LinkId link = retry.subject;
  try_links(topology_.receiver(reverse(link)), LinkSet::only(link), retry.parcel, retry.attempt,
            retry.time, tally);
}

void Transport::try_links(NodeId node, LinkSet links, ParcelId parcel, std::uint32_t attempt,
                          Time now, Tally& tally) {
  const Label label = parcels_.label(parcel);
  const std::int64_t bits = timing_.size_of(label.payload);
  const std::span<const Time> delays =
      timing_.delays(timing_.delay_stream(label.draw, attempt), links.first, links.last);
  std::int64_t lost = 0;
  const LinkId receivers = links.size();
  parcels_.hold(parcel, receivers);
  transmitters_.send(node, links, bits, now, [&](LinkId link, Time start, Time left) {
    const Time arrival = after(after(left, timing_.latency(link)), delays[link - links.first]);
    const auto verdict = failures_ ? failures_->judge(node, link, label.draw, attempt, start)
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
    if (timeline_.has_room()) {
      timeline_.add({kind, node, topology_.receiver(link), label.iteration, bits, start, arrival});
    }
  });
  parcels_.release(parcel);

  const Traffic traffic = traffic_of(bits, label.beacon(), receivers, network_.medium);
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

std::optional<std::string> Transport::overload(std::size_t unread) const {
  // Far more than a network holds when it keeps up, and still little memory.
  const std::size_t most = 2'000'000 + std::size_t{16} * topology_.links();
  if (scheduler_.size() + unread <= most) return std::nullopt;
  if (unread > scheduler_.size()) {
    return fmt::format("{} messages wait to be read: they come faster than nodes can do their work",
                       unread);
  }
  return fmt::format(
      "over {} messages wait for transmitters or are under way: nodes send faster than the links "
      "carry",
      most);
}

}  // namespace consensim
