#include <algorithm>
#include <numeric>

#include <consensim/core/limits.hpp>
#include <consensim/topologies/iteration_graph.hpp>

namespace consensim {
namespace {

NodeId count_marks(const Topology& topology, NodeId node, const std::vector<std::uint8_t>& marks) {
  return std::accumulate(marks.begin() + topology.first_link(node),
                         marks.begin() + topology.first_link(node + 1), NodeId{0});
}

bool has_equal_degrees(const Topology& topology, const IterationGraph& graph) {
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    if (graph.degrees[node] != graph.largest_degree) return false;
    if (count_marks(topology, node, graph.from) != graph.largest_degree) return false;
  }
  return true;
}

}  // namespace

IterationGraphs::IterationGraphs(const Topology& topology, Stream activations)
    : topology_(topology), activations_(activations), reverse_(topology.reverse_links()) {}

const IterationGraph& IterationGraphs::operator[](std::int64_t number) {
  if (!topology_.changes()) number = 0;
  const auto slot_of = [&]() -> Slot& { return slots_[number % std::ssize(slots_)]; };
  if (slot_of().number > number) {
    const double bytes = 2.0 * topology_.links() + 4.0 * topology_.nodes();
    limits::require_memory(4 * bytes * static_cast<double>(slots_.size()), "network.sync",
                           "following nodes that are so many iterations apart");
    slots_ = std::vector<Slot>(2 * slots_.size());
  }
  Slot& slot = slot_of();
  if (slot.number != number) make(slot.number = number, slot.graph);
  return slot.graph;
}

void IterationGraphs::make(std::int64_t number, IterationGraph& graph) {
  const auto& sequence = topology_.sequence();
  graph.to.assign(topology_.links(), 0);
  if (sequence.empty()) {
    for (LinkId link = 0; link < topology_.links(); ++link) {
      graph.to[link] = topology_.usable(link) ? 1 : 0;
    }
  } else {
    for (const LinkId link : sequence[number % std::ssize(sequence)]) graph.to[link] = 1;
  }
  const Activation::Kind kind = topology_.activation().kind;
  if (kind == Activation::Kind::links) keep_each_by_chance(activations_.child(number), graph.to);
  if (kind == Activation::Kind::matching) keep_a_matching(activations_.child(number), graph.to);

  graph.from.resize(topology_.links());
  for (LinkId link = 0; link < topology_.links(); ++link) {
    graph.from[link] = graph.to[reverse_[link]];
  }
  graph.degrees.resize(topology_.nodes());
  for (NodeId node = 0; node < topology_.nodes(); ++node) {
    graph.degrees[node] = count_marks(topology_, node, graph.to);
  }
  graph.largest_degree = std::ranges::max(graph.degrees);
}

void IterationGraphs::keep_each_by_chance(Stream draws, std::vector<std::uint8_t>& used) const {
  const double probability = topology_.activation().probability;
  for (LinkId link = 0; link < topology_.links(); ++link) {
    used[link] &= draws.uniform(std::min(link, reverse_[link])) < probability ? 1 : 0;
  }
}

// Takes the edges in a random order, each unless an end of it is taken already.
void IterationGraphs::keep_a_matching(Stream draws, std::vector<std::uint8_t>& used) {
  Random random(draws);
  shuffled_.clear();
  for (LinkId link = 0; link < topology_.links(); ++link) {
    if (used[link] == 0 || link > reverse_[link]) continue;
    shuffled_.push_back(link);
    std::swap(shuffled_.back(), shuffled_[random.below(shuffled_.size())]);
  }
  std::ranges::fill(used, 0);
  matched_.assign(topology_.nodes(), false);
  for (const LinkId link : shuffled_) {
    const NodeId one = topology_.receiver(link);
    const NodeId other = topology_.receiver(reverse_[link]);
    if (matched_[one] || matched_[other]) continue;
    matched_[one] = matched_[other] = true;
    used[link] = used[reverse_[link]] = 1;
  }
}

bool is_balanced(const Topology& topology) {
  const auto check_each = [&] {
    IterationGraphs graphs(topology, Stream());
    const std::int64_t period = std::max<std::int64_t>(std::ssize(topology.sequence()), 1);
    for (std::int64_t number = 0; number < period; ++number) {
      const IterationGraph& graph = graphs[number];
      if (graph.to != graph.from && !has_equal_degrees(topology, graph)) return 0.0;
    }
    return 1.0;
  };
  return !topology.directed() || topology.remembered("balanced", check_each) != 0;
}

}  // namespace consensim
