#include <algorithm>
#include <limits>
#include <numeric>

#include <consensim/topologies/blueprints/editing.hpp>
#include <consensim/topologies/blueprints/merge.hpp>

namespace consensim {
namespace {

void absorb(EdgeTiming& kept, const EdgeTiming& other, bool runs_back) {
  std::optional<Time>& latency = runs_back ? kept.latency_back : kept.latency;
  if (other.latency) latency = std::min(*other.latency, latency.value_or(never));
  kept.bandwidth = std::max(kept.bandwidth, other.bandwidth);
}

struct Listing {
  NodeId upper;
  std::uint32_t edge;
};

// Calls visit(first, repeat) for each edge that repeats an earlier one. Grouping the edges by their
// lower end with a counting sort keeps this linear.
template <class Visit>
void for_each_repeat(const Blueprint& graph, Visit visit) {
  std::vector<std::uint32_t> ends(std::size_t{graph.nodes} + 1);
  for (const Edge& edge : graph.edges) ++ends[edge_key(edge, graph.directed).first + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Listing> grouped(graph.edges.size());
  for (std::uint32_t i = 0; i < graph.edges.size(); ++i) {
    const auto [lower, upper] = edge_key(graph.edges[i], graph.directed);
    grouped[ends[lower]++] = {upper, i};
  }
  std::vector<std::uint32_t> met_before(graph.nodes);  // one past a node's latest first listing
  std::uint32_t i = 0;
  for (NodeId lower = 0; lower < graph.nodes; ++lower) {
    for (const std::uint32_t start = i; i < ends[lower]; ++i) {
      std::uint32_t& met = met_before[grouped[i].upper];
      if (met > start) {
        visit(grouped[met - 1].edge, grouped[i].edge);
      } else {
        met = i + 1;
      }
    }
  }
}

}  // namespace

std::int64_t merge_parallel_edges(Blueprint& graph, bool each_way) {
  const bool timed = !graph.timings.empty();
  const bool weighted = !graph.weights.empty();
  std::vector<bool> is_first(graph.edges.size(), true);
  std::vector<bool> returns(graph.edges.size());
  for_each_repeat(graph, [&](std::uint32_t first, std::uint32_t repeat) {
    is_first[repeat] = false;
    const bool runs_back = graph.edges[first].from != graph.edges[repeat].from;
    if (runs_back) returns[first] = true;
    if (timed) absorb(graph.timings[first], graph.timings[repeat], each_way && runs_back);
    if (weighted && graph.weights[first] != graph.weights[repeat]) {
      graph.weights[first] = std::numeric_limits<double>::quiet_NaN();
    }
  });
  keep_edges(graph, is_first);
  for (EdgeTiming& timing : graph.timings) {
    if (!timing.latency) timing.latency = timing.latency_back;
    if (timing.latency_back == timing.latency) timing.latency_back.reset();
  }
  return std::count(returns.begin(), returns.end(), true);
}

}  // namespace consensim
