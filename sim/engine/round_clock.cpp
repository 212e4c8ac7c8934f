#include <cstring>

#include <consensim/sim/detail/stage.hpp>
#include <consensim/sim/engine/round_clock.hpp>

namespace consensim {
namespace {

// One vector of the masks in `largest_draw`; a whole number of them leaves no scalar tail.
constexpr std::size_t mask_width = 64;
constexpr std::size_t mask_stride = 32;
// Delays are drawn for about this many links at a time, which stay in the nearest cache.
constexpr LinkId batch_links = 512;

[[gnu::always_inline]] inline std::uint64_t largest_draw(Stream stream, const std::int8_t* masks,
                                                         std::size_t count) {
  std::uint64_t largest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    largest =
        std::max(largest, stream.bits(i) & static_cast<std::uint64_t>(std::int64_t{masks[i]}));
  }
  return largest;
}

}  // namespace

RoundClock::RoundClock(const Setup& setup, const Network& network, bool addressed)
    : topology_(setup.topology),
      timing_(setup, network),
      transmitters_(topology_, timing_),
      local_(network.sync == Sync::local),
      addressed_(addressed),
      clocks_(local_ ? topology_.nodes() : 0),
      ready_(topology_.nodes()),
      largest_draw_(widest<largest_draw>()) {
  const bool queued =
      network.medium == Medium::uplink || (network.medium == Medium::radio && addressed);
  in_step_ = timing_.links_alike() && (timing_.instant() || !queued);
  if (in_step_) left_.resize(topology_.nodes());
  if (!local_ && in_step_ && timing_.fixed_compute() && network.delay.monotone()) {
    sending_.resize((topology_.links() + mask_stride + mask_width - 1) / mask_width * mask_width);
  }
}

void RoundClock::exchange(std::uint64_t number, std::span<const NodeId> workers, Outcomes outcomes,
                          Tally& tally) {
  count(workers, outcomes, tally);
  const bool everyone = workers.size() == topology_.nodes();
  if (everyone && !sending_.empty() && try_slowest_only(number, outcomes)) return;
  time_each_message(number, workers, outcomes);
}

// This and the next function have no branch on whether a node sent, which under censoring cannot be
// predicted.
void RoundClock::count(std::span<const NodeId> workers, Outcomes outcomes, Tally& tally) const {
  const Medium medium = timing_.network().medium;
  const std::int64_t header = timing_.size_of(0);
  const std::int64_t beacon_size = timing_.size_of(detail::silent);
  const bool by_node = !tally.nodes.empty();
  Traffic total;
  for (const NodeId node : workers) {
    const std::int64_t sent = ~(outcomes[node] >> 63);  // all bits set, or none
    const std::int64_t degree = topology_.degree(node);
    const Traffic messages =
        traffic_of(outcomes[node] + header, false, degree, addressed_ ? Medium::links : medium);
    const Traffic beacons = traffic_of(beacon_size, true, degree, medium);
    const std::int64_t signals = local_ ? ~sent : 0;
    const Traffic traffic{.broadcasts = 1 & sent,
                          .messages = messages.messages & sent,
                          .beacons = beacons.beacons & signals,
                          .bits = (messages.bits & sent) | (beacons.bits & signals)};
    total += traffic;
    if (by_node) tally.nodes[node] += traffic;
  }
  tally.traffic += total;
  tally.fates.delivered += total.messages;
}

// When messages differ in nothing but their delay, a barrier waits for the largest random draw, and
// only that one need be turned into a duration.
bool RoundClock::try_slowest_only(std::uint64_t number, Outcomes outcomes) {
  std::int64_t busiest = detail::idle;
  std::uint64_t smallest = ~std::uint64_t{0};  // of the payloads; silence wraps round to be huge
  const LinkId* offsets = topology_.offsets().data();
  std::int8_t* masks = sending_.data();
  for (std::size_t node = 0; node < outcomes.size(); ++node) {
    const std::int64_t outcome = outcomes[node];
    busiest = std::max(busiest, outcome);
    smallest = std::min(smallest, static_cast<std::uint64_t>(outcome));
    // Whole strides: what spills past this node's links is overwritten by the next nodes.
    const std::size_t last = offsets[node + 1];
    for (std::size_t link = offsets[node]; link < last; link += mask_stride) {
      std::memset(masks + link, static_cast<int>(~(outcome >> 63)), mask_stride);
    }
  }
  std::memset(masks + topology_.links(), 0, mask_stride);
  if (busiest >= 0 && !timing_.instant() && static_cast<std::uint64_t>(busiest) != smallest) {
    return false;
  }
  if (busiest != detail::idle) now_ = after(now_, *timing_.fixed_compute());
  if (busiest < 0) return true;
  const Time left = after(now_, timing_.transmission(0, timing_.size_of(busiest)));
  const std::uint64_t draw =
      timing_.network().delay.constant()
          ? 0
          : largest_draw_(timing_.delay_stream(number), sending_.data(), sending_.size());
  now_ = after(after(left, timing_.latency(0)), timing_.delay(draw));
  return true;
}

void RoundClock::time_each_message(std::uint64_t number, std::span<const NodeId> workers,
                                   Outcomes outcomes) {
  // All starting times are read before any message moves its receiver's clock.
  Time end = now_;
  for (const NodeId node : workers) {
    const Time compute = outcomes[node] == detail::idle ? 0 : timing_.compute(node, number);
    ready_[node] = after(local_ ? clocks_[node] : now_, compute);
    if (local_) clocks_[node] = ready_[node];
    end = std::max(end, ready_[node]);
  }
  const Stream stream = timing_.delay_stream(number);
  for (std::size_t i = 0; i < workers.size();) {
    // The next run of senders whose links are consecutive.
    const NodeId first = workers[i];
    const LinkId first_link = topology_.first_link(first);
    NodeId last = first;
    while (i < workers.size() && workers[i] == last && transmits(outcomes[last]) &&
           topology_.first_link(last) - first_link < batch_links) {
      ++last;
      ++i;
    }
    if (last == first) {
      ++i;
      continue;
    }
    const std::span<const Time> delays =
        timing_.delays(stream, first_link, topology_.first_link(last));
    for (NodeId node = first; node < last; ++node) {
      const Time* own = &delays[topology_.first_link(node) - first_link];
      end = std::max(end, local_ ? send<true>(node, outcomes[node], ready_[node], own)
                                 : send<false>(node, outcomes[node], ready_[node], own));
    }
  }
  now_ = end;
}

// Returns the last arrival.
template <bool Local>
[[gnu::always_inline]] inline Time RoundClock::send(NodeId node, std::int64_t outcome, Time ready,
                                                    const Time* delays) {
  const LinkId first = topology_.first_link(node);
  const LinkId last = topology_.first_link(node + 1);
  const NodeId* receivers = topology_.receivers().data();
  Time* clocks = clocks_.data();
  const std::int64_t bits = timing_.size_of(outcome);
  Time latest = 0;
  const auto arrive = [&](LinkId link, Time undelayed) {
    const Time arrival = after(undelayed, delays[link - first]);
    latest = std::max(latest, arrival);
    if constexpr (Local) clocks[receivers[link]] = std::max(clocks[receivers[link]], arrival);
  };
  const auto travel = [&](LinkId link, Time /*start*/, Time left) {
    arrive(link, after(left, timing_.latency(link)));
  };
  if (in_step_) {
    left_[node] = after(std::max(ready, left_[node]), timing_.transmission(first, bits));
    const Time undelayed = after(left_[node], timing_.latency(first));
    for (LinkId link = first; link < last; ++link) arrive(link, undelayed);
  } else if (addressed_ && outcome >= 0) {
    for (LinkId link = first; link < last; ++link) {
      transmitters_.send(node, link, link + 1, bits, ready, travel);
    }
  } else {
    transmitters_.send(node, first, last, bits, ready, travel);
  }
  return latest;
}

}  // namespace consensim
