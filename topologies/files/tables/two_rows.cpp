// A row of the links' sources above a row of their targets.
#include <consensim/topologies/files/tables/graph_cells.hpp>
#include <consensim/topologies/files/tables/graph_table.hpp>
#include <consensim/topologies/files/tables/link_trial.hpp>

namespace consensim {
namespace {

struct TwoRows {
  TableRow sources;
  TableRow targets;
};

// Nothing unless the table is two rows of the same length.
std::optional<TwoRows> two_rows_in(const TableText& text) {
  RowReader reader = text.rows();
  TwoRows rows;
  TableRow other;
  if (text.header == true) reader.next_filled(other);
  const bool two = reader.next_filled(rows.sources) && reader.next_filled(rows.targets) &&
                   !reader.next_filled(other);
  if (!two || rows.sources.filled() != rows.targets.filled()) return std::nullopt;
  return rows;
}

}  // namespace

Fit weigh_two_rows(const TableText& text) {
  const std::optional<TwoRows> rows = two_rows_in(text);
  const std::size_t links = rows ? rows->sources.filled() : 0;
  if (links < 3) return Fit::none;
  LinkTrial trial;
  for (std::size_t i = 0; i < links; ++i) trial.add(rows->sources[i], rows->targets[i]);
  if (!trial.is_simple() || !trial.is_connected()) return Fit::none;
  return links > 4 ? Fit::certain : Fit::possible;
}

void read_two_rows(const TableText& text, GraphBuilder& graph) {
  const std::optional<TwoRows> rows = two_rows_in(text);
  if (!rows) graph.refuse("it is not two rows of the same length");
  const auto& [sources, targets] = *rows;
  graph.set_way(Way::listed);
  graph.understand(Phrases{"a row of sources above a row of targets"} + text.describe());
  std::string room;
  for (std::size_t i = 0; i < sources.filled(); ++i) {
    graph.at(static_cast<std::int64_t>(i), "column");
    if (is_missing(sources[i]) || is_missing(targets[i])) graph.refuse("an end is missing");
    const NodeId from = graph.mentioned_node(node_id_in(sources[i], room));
    graph.add_link(from, graph.mentioned_node(node_id_in(targets[i], room)));
  }
}

}  // namespace consensim
