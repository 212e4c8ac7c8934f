// The "latency_matrix" topology: from a table of latencies to links.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/topologies/blueprints/keys.hpp>
#include <consensim/topologies/blueprints/patterns.hpp>
#include <consensim/topologies/files/builder/graph_builder.hpp>
#include <consensim/topologies/files/tables/matrices/latency_table.hpp>
#include <consensim/topologies/files/tables/matrices/matrix_table.hpp>

namespace consensim {
namespace {

// The value of the other direction stands in for a missing one.
std::optional<double> either_way(const LatencyTable& table, NodeId from, NodeId to) {
  const double latency =
      table(from, to) == LatencyTable::missing ? table(to, from) : table(from, to);
  return latency == LatencyTable::missing ? std::nullopt : std::optional(latency);
}

void note_oddities(const LatencyTable& table, const std::string& path, Notes& notes) {
  const auto note = [&](std::string_view what, std::string_view outcome, auto is_odd) {
    std::int64_t count = 0;
    std::string first;
    const auto name = [&](NodeId node) {
      return table.names.empty() ? std::to_string(node) : in_quotes(table.names[node]);
    };
    for (NodeId from = 0; from < table.nodes; ++from) {
      for (NodeId to = 0; to < table.nodes; ++to) {
        if (from == to || !is_odd(from, to) || ++count > 1) continue;
        first = fmt::format("from {} to {}", name(from), name(to));
      }
    }
    if (count == 0) return;
    notes.push_back(
        fmt::format("{}: {}, the first {}; {}", path, count_of(count, what), first, outcome));
  };
  note("off-diagonal zero", R"(kept as links with a latency of 0, unless "no_link" is 0)",
       [&](NodeId from, NodeId to) { return table(from, to) == 0; });
  note("missing value", "used the other direction, or made no link where that is missing too",
       [&](NodeId from, NodeId to) { return table(from, to) == LatencyTable::missing; });
}

}  // namespace

Declaration latency_matrix_declaration() {
  using namespace types;
  return {
      "latency_matrix", "A table of measured latencies, from each row's node to each column's.",
      with_table_keys(
          {parameter("path", path(), "The file."),
           parameter("unit", text(),
                     "The unit of values that do not carry their own, such as \"ms\".")
               .optional(),
           parameter("round_trip", flag(), "The values are round trips: halve them.")
               .or_else(false),
           parameter("nearest", integer(1),
                     "Link each node to this many others, those with the lowest values in its row; "
                     "to all if left out.")
               .optional(),
           no_link_parameter(), component_parameter(), diagonal_parameter()},
          "The columns to read, with any that names the rows first.")};
}

GraphFile read_latency_matrix(const Settings& settings, Notes& notes) {
  const std::string& path = settings["path"].text();
  InputFile file(settings);
  LatencyTable table = read_latency_table(file, notes);
  file.free_contents();
  const std::size_t nodes = table.nodes;
  const std::size_t nearest = settings.has("nearest") ? settings["nearest"].integer() : nodes;
  require_room(table.nodes, static_cast<double>(nodes * std::min(nearest, nodes / 2)), true, path);
  note_oddities(table, path, notes);
  const auto latency = [&](NodeId from, NodeId to) { return either_way(table, from, to); };
  Blueprint graph = nearest_graph(table.nodes, nearest, latency);
  graph.names = std::move(table.names);
  const double share = settings["round_trip"].flag() ? 0.5 : 1;
  for (const auto [from, to] : graph.edges) {
    graph.timings.push_back({round_to_time(share * latency(from, to).value()),
                             round_to_time(share * latency(to, from).value())});
  }
  if (graph.edges.empty()) throw InputError(path, "it has no latency between two different nodes");
  file.note_reading(Phrases{"latency matrix"} + table.understood + Phrases{size_of(graph)}, notes);
  return {std::move(graph)};
}

}  // namespace consensim
