#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>

#include <consensim/topologies/topology.hpp>

namespace consensim {

struct Topology::Memory {
  std::recursive_mutex mutex;
  std::map<std::string, double> numbers;
};

Topology::Topology(Blueprint blueprint)
    : offsets_(std::size_t{blueprint.nodes} + 1),
      receivers_(2 * blueprint.edges.size()),
      listed_edges_(static_cast<LinkId>(blueprint.edges.size())),
      memory_(std::make_shared<Memory>()),
      names_(std::move(blueprint.names)),
      positions_(std::move(blueprint.positions)),
      underlay_(std::move(blueprint.underlay)) {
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
  if (blueprint.directed) merge_repeated_neighbours();

  const auto for_each_link_of = [&](std::size_t edge, auto visit) {
    const auto [from, to] = blueprint.edges[edge];
    visit(*find_link(from, to), false);
    if (!blueprint.directed) visit(*find_link(to, from), true);
  };
  const bool bare = !blueprint.directed && blueprint.timings.empty() && blueprint.weights.empty() &&
                    blueprint.losses.empty();
  for (std::size_t edge = 0; !bare && edge < blueprint.edges.size(); ++edge) {
    for_each_link_of(edge,
                     [&](LinkId link, bool back) { store_edge(blueprint, edge, link, back); });
  }
  for (const std::vector<std::uint32_t>& edges : blueprint.sequence) {
    std::vector<LinkId>& used = sequence_.emplace_back();
    for (const std::uint32_t edge : edges) {
      for_each_link_of(edge, [&](LinkId link, bool /*back*/) { used.push_back(link); });
    }
  }
}

// Nodes that send to each other have been listed as neighbours twice.
void Topology::merge_repeated_neighbours() {
  auto kept = receivers_.begin();
  for (NodeId node = 0; node < nodes(); ++node) {
    const auto first = receivers_.begin() + offsets_[node];
    const auto last = std::unique(first, receivers_.begin() + offsets_[node + 1]);
    offsets_[node] = static_cast<LinkId>(kept - receivers_.begin());
    kept = kept == first ? last : std::copy(first, last, kept);
  }
  receivers_.erase(kept, receivers_.end());
  offsets_.back() = static_cast<LinkId>(receivers_.size());
  usable_.resize(links());
}

void Topology::store_edge(const Blueprint& blueprint, std::size_t edge, LinkId link, bool back) {
  if (blueprint.directed) usable_[link] = 1;
  if (!blueprint.weights.empty()) {
    weights_.resize(links());
    weights_[link] = blueprint.weights[edge];
  }
  const EdgeLoss both = blueprint.losses.empty() ? EdgeLoss() : blueprint.losses[edge];
  if (const std::optional<double> loss = back ? both.back : both.forth) {
    losses_.resize(links(), -1);
    losses_[link] = *loss;
  }
  if (blueprint.timings.empty()) return;
  const EdgeTiming& timing = blueprint.timings[edge];
  if (timing.latency) {
    latencies_.resize(links(), -1);
    latencies_[link] = back ? timing.latency_back.value_or(*timing.latency) : *timing.latency;
  }
  if (timing.bandwidth) {
    bandwidths_.resize(links(), -1);
    bandwidths_[link] = *timing.bandwidth;
  }
}

Topology Topology::with(Activation activation) const {
  Topology activated = *this;
  activated.activation_ = activation;
  return activated;
}

double Topology::remembered(const std::string& name,
                            const std::function<double()>& work_out) const {
  const std::scoped_lock lock(memory_->mutex);
  const auto found = memory_->numbers.find(name);
  if (found != memory_->numbers.end()) return found->second;
  const double number = work_out();
  return memory_->numbers[name] = number;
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

std::optional<double> Topology::worst_loss() const {
  return losses_.empty() ? std::nullopt : std::optional(std::ranges::max(losses_));
}

std::string Topology::name(NodeId node) const {
  return names_.empty() ? std::to_string(node) : names_[node];
}

std::optional<Position> Topology::position(NodeId node) const {
  return positions_.empty() ? std::nullopt : positions_[node];
}

}  // namespace consensim
