#include <algorithm>

#include <consensim/core/numbers/wide.hpp>
#include <consensim/sim/links/timing.hpp>

namespace consensim {
namespace {

[[gnu::always_inline]] inline void round_all(const double* __restrict draws, Time* __restrict times,
                                             std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) times[i] = round_to_time(draws[i]);
}

// A value for each link. The draw is named by the link's two ends, so it is the same both ways.
template <class Value, class Choose>
std::vector<Value> by_link(const Topology& topology, const Distribution& law, Stream stream,
                           Choose choose) {
  std::vector<Value> values(topology.links());
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      const NodeId other = topology.receiver(link);
      const Stream lower = stream.child(std::min(node, other));
      values[link] = choose(link, law.sample(lower.bits(std::max(node, other))));
    }
  }
  return values;
}

}  // namespace

Timing::Timing(const Setup& setup, const Network& network)
    : network_(network),
      delays_(setup.noise("delay")),
      retry_delays_(setup.noise("retry delay")),
      round_all_(widest<round_all>()) {
  const Topology& topology = setup.topology;
  const Stream trial = setup.options.trial;
  if (network.latency.constant() && !topology.has_own_latencies()) {
    latency_ = round_to_time(*network.latency.constant());
  } else {
    latencies_ = by_link<Time>(topology, network.latency, trial.child("latency"),
                               [&](LinkId link, double drawn) {
                                 return topology.own_latency(link).value_or(round_to_time(drawn));
                               });
  }
  const Distribution law = network.bandwidth.value_or(Distribution(types::unbounded));
  if (law.constant() && !topology.has_own_bandwidths()) {
    bandwidth_ = *law.constant();
  } else {
    bandwidths_ = by_link<double>(
        topology, law, trial.child("bandwidth"),
        [&](LinkId link, double drawn) { return topology.own_bandwidth(link).value_or(drawn); });
  }
}

std::span<double> Timing::room_for(std::size_t count) {
  if (draws_.size() < count) {
    draws_.resize(count);
    rounded_.resize(count);
  }
  return std::span(draws_).first(count);
}

std::span<const Time> Timing::delays(Stream stream, LinkId first, LinkId last) {
  // Whole vectors of eight are quicker than a scalar tail, and the extra draws go unused.
  const std::size_t count = last - first;
  const std::size_t whole = count < 3 ? count : (count + 7) / 8 * 8;
  network_.delay.sample(stream.skip(first), room_for(whole));
  round_all_(draws_.data(), rounded_.data(), whole);
  return std::span(rounded_).first(count);
}

std::span<const Time> Timing::delays_along(std::uint64_t first_draw,
                                           std::span<const LinkId> links) {
  bits_.resize(links.size());
  for (std::size_t i = 0; i < links.size(); ++i)
    bits_[i] = delay_stream(first_draw + i).bits(links[i]);
  network_.delay.sample(bits_, room_for(links.size()));
  round_all_(draws_.data(), rounded_.data(), links.size());
  return std::span(rounded_).first(links.size());
}

}  // namespace consensim
