#include <algorithm>
#include <map>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/blueprints/components.hpp>
#include <consensim/topologies/blueprints/editing.hpp>

namespace consensim {
namespace {

constexpr NodeId unnumbered = ~NodeId{0};

auto by_node(std::vector<NodeId>& values) {
  return boost::make_iterator_property_map(values.begin(), boost::identity_property_map());
}

// These two give each node a number below that of the nodes, which its component shares.
std::vector<NodeId> labels(const Blueprint& graph) {
  std::vector<NodeId> ranks(graph.nodes);
  std::vector<NodeId> parents(graph.nodes);
  boost::disjoint_sets sets(by_node(ranks), by_node(parents));
  for (NodeId node = 0; node < graph.nodes; ++node) sets.make_set(node);
  for (const Edge& edge : graph.edges) sets.union_set(edge.from, edge.to);
  for (NodeId node = 0; node < graph.nodes; ++node) parents[node] = sets.find_set(node);
  return parents;
}

std::vector<NodeId> strong_labels(const Blueprint& graph) {
  std::vector<std::pair<NodeId, NodeId>> arrows;
  arrows.reserve(graph.edges.size());
  for (const Edge& edge : graph.edges) arrows.emplace_back(edge.from, edge.to);
  const boost::compressed_sparse_row_graph<> rows(boost::edges_are_unsorted_multi_pass,
                                                  arrows.begin(), arrows.end(), graph.nodes);
  std::vector<NodeId> found(graph.nodes);
  boost::strong_components(rows, by_node(found));
  return found;
}

}  // namespace

Components::Components(const Blueprint& graph)
    : component_(graph.directed ? strong_labels(graph) : labels(graph)), strong_(graph.directed) {
  std::vector<NodeId> numbers(graph.nodes, unnumbered);
  for (NodeId& label : component_) {
    NodeId& number = numbers[label];
    if (number == unnumbered) {
      number = static_cast<NodeId>(sizes_.size());
      sizes_.push_back(0);
    }
    label = number;
    ++sizes_[number];
  }
}

std::string Components::describe() const {
  constexpr std::size_t most_listed = 8;
  std::map<NodeId, NodeId, std::greater<>> counts;
  for (const NodeId size : sizes_) ++counts[size];
  std::vector<std::string> parts;
  for (const auto& [size, count] : counts) {
    if (parts.size() == most_listed) {
      parts.emplace_back("fewer");
      break;
    }
    if (count > 3) {
      parts.push_back(fmt::format("{} ({} times)", size, count));
    } else {
      parts.resize(std::min(parts.size() + count, most_listed), std::to_string(size));
    }
  }
  return fmt::format("{} {}components, of {} nodes", sizes_.size(),
                     strong_ ? "strongly connected " : "", list_of(parts, "and"));
}

Blueprint Components::largest(Blueprint graph) const {
  const auto chosen = static_cast<NodeId>(std::ranges::max_element(sizes_) - sizes_.begin());
  // Nodes are about to be renumbered, and their old numbers are what the user knows them by.
  for (auto node = static_cast<NodeId>(graph.names.size()); node < graph.nodes; ++node) {
    graph.names.push_back(std::to_string(node));
  }
  std::vector<bool> keep_node(graph.nodes);
  std::vector<NodeId> numbers(graph.nodes);
  NodeId kept = 0;
  for (NodeId node = 0; node < graph.nodes; ++node) {
    keep_node[node] = component_[node] == chosen;
    if (keep_node[node]) numbers[node] = kept++;
  }
  std::vector<bool> keep_edge;
  keep_edge.reserve(graph.edges.size());
  for (const Edge& edge : graph.edges) {
    keep_edge.push_back(keep_node[edge.from] && keep_node[edge.to]);
  }
  keep_edges(graph, keep_edge);
  graph.nodes = kept;
  filter(graph.names, keep_node);
  filter(graph.positions, keep_node);
  return with_ends_renumbered(std::move(graph), numbers);
}

}  // namespace consensim
