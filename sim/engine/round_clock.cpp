#include <cstring>

#include <consensim/core/numbers/largest_draw.hpp>
#include <consensim/sim/engine/round_clock.hpp>
#include <consensim/sim/method/stage.hpp>

namespace consensim {
namespace {

// A node's masks are written this many at a time.
constexpr std::size_t mask_stride = 32;
// Delays are drawn for about this many links at a time, which stay in the nearest cache.
constexpr LinkId batch_links = 512;

bool leave_together(const Network& network, const Outbox& outbox) {
  if (outbox.broadcasts_only()) return network.medium.unhindered >= Unhindered::broadcast;
  // Addressed messages need a transmitter each, and a barrier to have emptied them all.
  return network.medium.unhindered == Unhindered::all && network.sync == Sync::barrier;
}

}  // namespace

RoundClock::RoundClock(const Setup& setup, const Network& network, const Outbox& outbox)
    : topology_(setup.topology),
      outbox_(outbox),
      processors_(setup, network),
      timing_(setup, network),
      transmitters_(setup, timing_),
      bit_count_(outbox.addressed() ? BitCount::for_each_link : network.medium.bit_count),
      local_(network.sync == Sync::local),
      in_step_(timing_.links_alike() && (timing_.instant() || leave_together(network, outbox))),
      clocks_(local_ || processors_.priced() ? topology_.nodes() : 0),
      only_delays_differ_(clocks_.empty() && in_step_ && processors_.fixed_compute() &&
                          network.delay.monotone()) {}

void RoundClock::take_turn(const Turn& turn, Tally& tally) {
  // Energy needs to know who has received what.
  const bool even = !tally.usages.counts() &&
                    (outbox_.broadcasts_only() || (in_step_ && outbox_.even(turn.workers)));
  const bool everyone = even && turn.workers.size() == topology_.nodes();
  const bool alike = everyone && outbox_.all_sent_alike();
  const auto count = [&] { alike ? count_alike(tally) : count_each(turn.workers, tally); };
  if (everyone && only_delays_differ_ && try_slowest_only(turn, alike)) return count();
  const bool as_broadcasts = even && turn.arrives.empty();
  if (as_broadcasts) count();
  // Left until now, since many runs never come this far.
  ready_.resize(topology_.nodes());
  left_.resize(in_step_ ? topology_.nodes() : 0);
  // All starting times are read before any message moves its receiver's clock.
  const Time computed = compute(turn);
  const Time arrived = as_broadcasts ? time_broadcasts(turn) : transmit_each(turn, tally);
  const Time end = std::max(computed, arrived);
  if (!local_) barrier_ = end;
  now_ = std::max(now_, end);
}

void RoundClock::charge(std::span<const Work> work) {
  if (!processors_.priced()) return;
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    clocks_[node] = after(std::max(clocks_[node], barrier_), processors_.price(node, work[node]));
    now_ = std::max(now_, clocks_[node]);
  }
}

Time RoundClock::compute(const Turn& turn) {
  const bool own_clocks = !clocks_.empty();
  const bool priced = processors_.priced();
  const Time barrier = barrier_;
  Time latest = barrier;
  for (const NodeId node : turn.workers) {
    Time ready = own_clocks ? std::max(clocks_[node], barrier) : barrier;
    if (turn.opens_iteration && !outbox_.idle(node)) {
      ready = after(ready, processors_.compute(node, turn.draw));
    }
    if (priced) ready = after(ready, processors_.price(node, turn.work[node]));
    if (own_clocks) clocks_[node] = ready;
    ready_[node] = ready;
    latest = std::max(latest, ready);
  }
  return latest;
}

Time RoundClock::transmit_each(const Turn& turn, Tally& tally) {
  const Stream stream = timing_.delay_stream(turn.draw);
  Time latest = 0;
  for (const NodeId node : turn.workers) {
    if (!outbox_.sent(node) && !local_) continue;
    const LinkId first = topology_.first_link(node);
    const std::span<const Time> delays =
        timing_.delays(stream, first, topology_.first_link(node + 1));
    std::int64_t bits = 0;
    const auto travel = [&](LinkId link, Time /*start*/, Time left) {
      if (!turn.arrives.empty() && turn.arrives[link] == 0) {
        busy_until_ = std::max(busy_until_, left);
        return;
      }
      tally.usages.add(topology_.receiver(link), {.received = bits});
      const Time arrival = after(after(left, timing_.latency(link)), delays[link - first]);
      latest = std::max(latest, arrival);
      if (!local_) return;
      Time& clock = clocks_[topology_.receiver(link)];
      clock = std::max(clock, arrival);
    };
    Traffic traffic{.broadcasts = outbox_.sent(node) ? 1 : 0};
    outbox_.for_each_transmission(
        node, local_, [&](LinkSet links, std::int64_t payload, const double* /*values*/) {
          bits = timing_.size_of(payload);
          traffic +=
              traffic_of(bits, payload < 0, links.size(), timing_.network().medium.bit_count);
          transmitters_.send(node, links, bits, ready_[node], travel);
        });
    tally.add(node, traffic);
    tally.fates.delivered += traffic.messages;
  }
  return latest;
}

// There is no branch on whether a node sent, which under censoring cannot be predicted.
RoundClock::Payloads RoundClock::mark_senders() {
  const std::span<const std::int64_t> payloads = outbox_.payloads();
  sending_.resize(topology_.links() + std::max<std::size_t>(mask_stride, draw_batch));
  std::int64_t busiest = detail::idle;
  std::uint64_t smallest = ~std::uint64_t{0};  // silence wraps round to be huge
  const LinkId* offsets = topology_.offsets().data();
  std::int8_t* masks = sending_.data();
  for (std::size_t node = 0; node < payloads.size(); ++node) {
    const std::int64_t payload = payloads[node];
    busiest = std::max(busiest, payload);
    smallest = std::min(smallest, static_cast<std::uint64_t>(payload));
    // Whole strides: what spills past this node's links is overwritten by the next nodes.
    const std::size_t last = offsets[node + 1];
    for (std::size_t link = offsets[node]; link < last; link += mask_stride) {
      std::memset(masks + link, static_cast<int>(~(payload >> 63)), mask_stride);
    }
  }
  std::memset(masks + topology_.links(), 0, mask_stride);
  return {busiest, static_cast<std::int64_t>(smallest)};
}

// When messages differ in nothing but their delay, a barrier waits for the largest random draw, and
// only that one need be turned into a duration.
bool RoundClock::try_slowest_only(const Turn& turn, bool alike) {
  const bool all_count = alike && turn.arrives.empty();
  const std::int64_t common = outbox_.payloads()[0];
  const auto [busiest, smallest] = all_count ? Payloads{common, common} : mark_senders();
  if (busiest >= 0 && !timing_.instant() && busiest != smallest) return false;
  if (!turn.arrives.empty() && !drop_the_lost(turn)) return false;
  if (turn.opens_iteration && busiest != detail::idle) {
    now_ = after(now_, *processors_.fixed_compute());
  }
  if (busiest >= 0) {
    const Time left = after(now_, timing_.transmission(0, timing_.size_of(busiest)));
    now_ = after(after(left, timing_.latency(0)), longest_delay(turn.draw, all_count));
  }
  barrier_ = now_;
  return true;
}

Time RoundClock::longest_delay(std::uint64_t draw, bool of_all) const {
  if (timing_.network().delay.constant()) return timing_.delay(0);
  const Stream stream = timing_.delay_stream(draw);
  const LinkId links = topology_.links();
  if (of_all) return timing_.delay(largest_draw(stream, links));
  return timing_.delay(
      largest_draw(stream, (links + draw_batch - 1) / draw_batch * draw_batch, sending_.data()));
}

// Returns whether all transmitters are free, and some message arrives to see that they are again.
bool RoundClock::drop_the_lost(const Turn& turn) {
  std::int8_t* masks = sending_.data();
  const std::int8_t* arrives = turn.arrives.data();
  std::int8_t any = 0;
  for (std::size_t link = 0, count = turn.arrives.size(); link < count; ++link) {
    masks[link] &= arrives[link];
    any |= masks[link];
  }
  return any != 0 && busy_until_ <= barrier_;
}

Time RoundClock::time_broadcasts(const Turn& turn) {
  const std::span<const NodeId> workers = turn.workers;
  const Stream stream = timing_.delay_stream(turn.draw);
  Time latest = 0;
  for (std::size_t i = 0; i < workers.size();) {
    // The next run of senders whose links are consecutive.
    const NodeId first = workers[i];
    const LinkId first_link = topology_.first_link(first);
    NodeId last = first;
    while (i < workers.size() && workers[i] == last && (local_ || outbox_.sent(last)) &&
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
      latest = std::max(latest, local_ ? broadcast<true>(node, own) : broadcast<false>(node, own));
    }
  }
  return latest;
}

template <bool Local>
[[gnu::always_inline]] inline Time RoundClock::broadcast(NodeId node, const Time* delays) {
  const LinkId first = topology_.first_link(node);
  const LinkId last = topology_.first_link(node + 1);
  const NodeId* receivers = topology_.receivers().data();
  Time* clocks = clocks_.data();
  const std::int64_t bits = timing_.size_of(outbox_.payloads()[node]);
  Time latest = 0;
  const auto arrive = [&](LinkId link, Time undelayed) {
    const Time arrival = after(undelayed, delays[link - first]);
    latest = std::max(latest, arrival);
    if constexpr (Local) clocks[receivers[link]] = std::max(clocks[receivers[link]], arrival);
  };
  if (in_step_) {
    left_[node] = after(std::max(ready_[node], left_[node]), timing_.transmission(first, bits));
    const Time undelayed = after(left_[node], timing_.latency(first));
    for (LinkId link = first; link < last; ++link) arrive(link, undelayed);
  } else {
    transmitters_.send(node, {first, last}, bits, ready_[node],
                       [&](LinkId link, Time /*start*/, Time left) {
                         arrive(link, after(left, timing_.latency(link)));
                       });
  }
  return latest;
}

}  // namespace consensim
