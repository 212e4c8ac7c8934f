// Many lists of links start with their numbers of nodes and links, which can look just like a link.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/topologies/files/tables/edge_lists/edge_layout.hpp>
#include <consensim/topologies/files/tables/graph_cells.hpp>

namespace consensim {
namespace {

using Counts = std::vector<std::uint64_t>;

// Empty unless the line is one to three whole numbers, whatever stands between them.
Counts counts_in(std::string_view line) {
  Counts counts;
  line = line.substr(0, line.find('#'));
  for (std::string_view word; !(word = take_piece(line, " \t,;")).empty();) {
    if (!whole_number(word) || counts.size() == 3) return {};
    counts.push_back(*whole_number(word));
  }
  return counts;
}

std::uint64_t rows_in(std::string_view text) {
  std::uint64_t rows = 0;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    rows += line.find_first_not_of(" \t,;") != std::string_view::npos && !is_comment(line) ? 1 : 0;
  }
  return rows;
}

// What the rows beneath the counts have.
struct Census {
  explicit Census(TableText text) {
    text.header = false;
    std::string room;
    TableReader table(text, edge_list_hints());
    for (width = table.width(); table.next(); ++links) {
      for (const std::size_t end : {0, 1}) {
        const std::string_view id = node_id_in(table.row()[end], room);
        ids.add(id);
        largest = std::max(largest, whole_number(id).value_or(~std::uint64_t{0}));
      }
    }
  }

  // A list may give each edge both ways.
  bool has_links(std::uint64_t count) const { return links == count || links == 2 * count; }
  // Nodes without links are in no row.
  bool has_nodes(std::uint64_t count) const {
    return count == ids.size() ||
           (count > ids.size() && count >= largest && count < ids.size() + 100'000);
  }
  bool has_node(std::uint64_t id) const { return ids.find(std::to_string(id)).has_value(); }

  NodeIds ids;
  std::uint64_t links = 0;
  std::uint64_t largest = 0;
  std::size_t width = 0;
};

// The number of nodes, if the counts fit; 0 if they give only the links.
std::optional<std::uint64_t> nodes_stated(const Counts& counts, const Census& census) {
  if (counts.size() == 1) {
    if (counts[0] != census.ids.size() && census.has_links(counts[0])) return 0;
    return census.has_nodes(counts[0]) ? std::optional(counts[0]) : std::nullopt;
  }
  if (counts.size() == 3 && counts[0] != counts[1]) return std::nullopt;
  if (census.has_nodes(counts[0]) && census.has_links(counts.back())) return counts[0];
  if (counts.size() == 2 && counts[1] == census.ids.size() && census.links == counts[0]) {
    return counts[1];
  }
  return std::nullopt;
}

}  // namespace

void drop_counts(EdgeLayout& layout) {
  const TableText& text = layout.text;
  RowReader reader = text.rows();
  TableRow top;
  if (text.header || !reader.next_filled(top)) return;
  Counts counts = counts_in(top.text);
  const bool alone = counts.size() == 1;  // so it cannot be a link
  RowReader ahead = reader;
  if (TableRow row; alone && ahead.next_filled(row) && counts_in(row.text).size() == 1) {
    counts.push_back(counts_in(row.text)[0]);
    reader = ahead;
  }
  const std::uint64_t rows = counts.empty() ? 0 : rows_in(reader.rest());
  const auto counts_rows = [&](std::uint64_t count) { return rows == count || rows == 2 * count; };
  if (rows == 0 || (!alone && (rows < 2 || std::ranges::none_of(counts, counts_rows)))) return;

  const Census census(text.from(reader));
  const std::optional<std::uint64_t> nodes = nodes_stated(counts, census);
  const std::string place = place_of(*text.source, top.line);
  const std::string skip = fmt::format(R"("skip": {})", reader.lines_read());
  if (!nodes && alone && census.width > 1) {
    throw InputError(place, fmt::format("it does not name two nodes, nor count the {} or the {} "
                                        "beneath it; if the file is whole, set {}",
                                        count_of(census.ids.size(), "node"),
                                        count_of(census.links, "link"), skip));
  }
  if (!nodes || census.width < 2) return;
  const bool is_no_link = alone || counts[0] == counts[1] || counts.size() != census.width ||
                          (!census.has_node(counts[0]) && !census.has_node(counts[1])) ||
                          (counts[0] == census.ids.size() && counts[1] > counts[0] + 1);
  if (!is_no_link) {
    if (counts[0] != *nodes || *nodes > census.ids.size() + (rows < 4 ? 0 : 2)) return;
    throw InputError(place, fmt::format("it is ambiguous: a link, or the numbers of nodes and "
                                        R"(links; set "header": false for a link, or {})",
                                        skip));
  }
  layout.text = text.from(reader);
  layout.stated_nodes = *nodes;
  layout.understood.emplace_back("the counts there agree");
}

}  // namespace consensim
