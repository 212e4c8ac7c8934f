#include <cmath>
#include <numeric>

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

// The start of a shuffle, so that a larger fraction keeps the stragglers of a smaller one.
std::vector<bool> choose_stragglers(NodeId nodes, double fraction, Stream stream) {
  const auto count = static_cast<NodeId>(std::floor(fraction * nodes + 0.5));
  if (count == 0) return {};
  std::vector<NodeId> order(nodes);
  std::iota(order.begin(), order.end(), 0);
  std::vector<bool> slow(nodes);
  Random random(stream);
  for (NodeId i = 0; i < count; ++i) {
    std::swap(order[i], order[i + random.below(nodes - i)]);
    slow[order[i]] = true;
  }
  return slow;
}

}  // namespace

Timing::Timing(const Setup& setup, const Network& network)
    : network_(network),
      delays_(setup.noise("delay")),
      retry_delays_(setup.noise("retry delay")),
      computes_(setup.noise("compute")),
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
  const Distribution bandwidth = network.bandwidth.value_or(Distribution(types::unbounded));
  if (bandwidth.constant() && !topology.has_own_bandwidths()) {
    bandwidth_ = *bandwidth.constant();
  } else {
    bandwidths_ = by_link<double>(
        topology, bandwidth, trial.child("bandwidth"),
        [&](LinkId link, double drawn) { return topology.own_bandwidth(link).value_or(drawn); });
  }
  stragglers_ =
      choose_stragglers(topology.nodes(), network.straggler_fraction, trial.child("stragglers"));
  const std::optional<double> compute = network.compute.constant();
  if (compute && network.compute_by_node.empty() && (stragglers_.empty() || *compute == 0)) {
    fixed_compute_ = round_to_time(*compute);
  }
}

std::span<const Time> Timing::delays(Stream stream, LinkId first, LinkId last) {
  // Whole vectors of eight are quicker than a scalar tail, and the extra draws go unused.
  const std::size_t count = last - first;
  const std::size_t whole = count < 3 ? count : (count + 7) / 8 * 8;
  if (draws_.size() < whole) {
    draws_.resize(whole);
    rounded_.resize(whole);
  }
  network_.delay.sample(stream.skip(first), std::span(draws_).first(whole));
  round_all_(draws_.data(), rounded_.data(), whole);
  return std::span(rounded_).first(count);
}

Time Timing::varying_compute(NodeId node, std::uint64_t exchange) const {
  const double usual = network_.compute_by_node.empty()
                           ? network_.compute.sample(computes_.child(exchange).bits(node))
                           : static_cast<double>(network_.compute_by_node[node]);
  const bool slow = !stragglers_.empty() && stragglers_[node];
  return round_to_time(slow ? usual * network_.straggler_slowdown : usual);
}

Transmitters::Transmitters(const Topology& topology, const Timing& timing)
    : topology_(topology), timing_(timing), medium_(timing.network().medium) {
  if (!timing.instant()) {
    free_.resize(medium_ == Medium::links ? topology.links() : topology.nodes());
  }
}

Time Transmitters::drained(NodeId node) const {
  if (free_.empty()) return 0;
  if (medium_ != Medium::links) return free_[node];
  return *std::max_element(free_.begin() + topology_.first_link(node),
                           free_.begin() + topology_.first_link(node + 1));
}

}  // namespace consensim
