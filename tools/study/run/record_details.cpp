#include <algorithm>

#include <fmt/format.h>

#include <consensim/study/run/record_details.hpp>

namespace consensim {
namespace {

std::vector<std::string> names_of(const Topology& topology) {
  std::vector<std::string> names;
  bool named = false;
  for (NodeId node = 0; node < topology.nodes() && !named; ++node) {
    named = topology.name(node) != std::to_string(node);
  }
  for (NodeId node = 0; named && node < topology.nodes(); ++node) {
    names.push_back(topology.name(node));
  }
  return names;
}

std::optional<KeptGraph> graph_to_keep(const Topology& topology) {
  if (topology.nodes() > showcase::nodes || topology.edges() > showcase::edges) return std::nullopt;
  KeptGraph graph{.directed = topology.directed(), .changes = topology.changes()};
  graph.positions.resize(topology.nodes());
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    if (const auto at = topology.position(node))
      graph.positions[node] = KeptGraph::Place{at->x, at->y};
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      const NodeId other = topology.receiver(link);
      if (graph.directed ? topology.usable(link) : node < other) {
        graph.edges.push_back({node, other});
      }
    }
  }
  return graph;
}

template <class Item>
void keep_first(std::vector<Item>& items, std::int64_t count) {
  if (std::ssize(items) > count) items.resize(count);
}

}  // namespace

Recording with_lookahead(Recording record) {
  if (record.transmissions > 0) ++record.transmissions;
  if (record.events > 0) ++record.events;
  return record;
}

Recording with_showcase(Recording record, const Topology& topology) {
  if (topology.nodes() > showcase::nodes) return record;
  record.nodes = true;
  record.transmissions = std::max(record.transmissions, showcase::broadcasts);
  return record;
}

void trim_record(RunRecord& record, const Recording& wanted, const Topology& topology, bool shown) {
  RunResult& result = record.result;
  const auto note_cut = [&](std::int64_t size, std::int64_t cap, std::string_view key) {
    if (cap == 0 || size <= cap) return;
    record.notes.push_back(
        fmt::format("record.{} keeps only the first {}; set it to a larger number", key, cap));
  };
  note_cut(std::ssize(result.transmissions), wanted.transmissions, "transmissions");
  note_cut(std::ssize(result.timeline), wanted.events, "events");

  const Recording kept = shown ? with_showcase(wanted, topology) : wanted;
  keep_first(result.transmissions, kept.transmissions);
  keep_first(result.timeline, kept.events);
  if (!kept.nodes) result.nodes.clear();
  if (shown) record.graph = graph_to_keep(topology);
  if (wanted.nodes || wanted.estimates || wanted.events > 0 || record.graph) {
    record.names = names_of(topology);
  }
  for (NodeId node = 0; wanted.nodes && node < topology.nodes(); ++node) {
    record.degrees.push_back(topology.degree(node));
  }
}

}  // namespace consensim
