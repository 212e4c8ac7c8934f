#include <algorithm>
#include <numeric>

#include <consensim/topologies/topology.hpp>

namespace consensim {

Topology::Topology(Blueprint blueprint)
    : offsets_(std::size_t{blueprint.nodes} + 1),
      receivers_(2 * blueprint.edges.size()),
      names_(std::move(blueprint.names)),
      positions_(std::move(blueprint.positions)) {
  for (const Edge& edge : blueprint.edges) {
    ++offsets_[edge.from + 1];
    ++offsets_[edge.to + 1];
  }
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  std::vector<LinkId> next(offsets_.begin(), offsets_.end());
  for (const Edge& edge : blueprint.edges) {
    receivers_[next[edge.from]++] = edge.to;
    receivers_[next[edge.to]++] = edge.from;
  }
  for (NodeId node = 0; node < nodes(); ++node) {
    std::sort(receivers_.begin() + offsets_[node], receivers_.begin() + offsets_[node + 1]);
  }
  store_timings(blueprint);
}

void Topology::store_timings(const Blueprint& blueprint) {
  for (std::size_t i = 0; i < blueprint.timings.size(); ++i) {
    const EdgeTiming& timing = blueprint.timings[i];
    const LinkId forth = *find_link(blueprint.edges[i].from, blueprint.edges[i].to);
    const LinkId back = *find_link(blueprint.edges[i].to, blueprint.edges[i].from);
    if (timing.latency) {
      latencies_.resize(links(), -1);
      latencies_[forth] = *timing.latency;
      latencies_[back] = timing.latency_back.value_or(*timing.latency);
    }
    if (timing.bandwidth) {
      bandwidths_.resize(links(), -1);
      bandwidths_[forth] = bandwidths_[back] = *timing.bandwidth;
    }
  }
}

std::optional<LinkId> Topology::find_link(NodeId from, NodeId to) const {
  const std::span<const NodeId> around = neighbours(from);
  const auto found = std::ranges::lower_bound(around, to);
  if (found == around.end() || *found != to) return std::nullopt;
  return first_link(from) + static_cast<LinkId>(found - around.begin());
}

std::vector<LinkId> Topology::reverse_links() const {
  // Senders come in increasing order, which is also the order of each receiver's own links.
  std::vector<LinkId> next(offsets_.begin(), offsets_.end());
  std::vector<LinkId> reverse(links());
  for (LinkId link = 0; link < links(); ++link) reverse[link] = next[receivers_[link]]++;
  return reverse;
}

std::optional<Time> Topology::own_latency(LinkId link) const {
  if (latencies_.empty() || latencies_[link] < 0) return std::nullopt;
  return latencies_[link];
}

std::optional<double> Topology::own_bandwidth(LinkId link) const {
  if (bandwidths_.empty() || bandwidths_[link] < 0) return std::nullopt;
  return bandwidths_[link];
}

std::string Topology::name(NodeId node) const {
  return names_.empty() ? std::to_string(node) : names_[node];
}

std::optional<Position> Topology::position(NodeId node) const {
  return positions_.empty() ? std::nullopt : positions_[node];
}

}  // namespace consensim
