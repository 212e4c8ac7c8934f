// Where the links are in a table that has one in each row.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <consensim/core/data/tables/table.hpp>
#include <consensim/topologies/files/builder/graph_builder.hpp>
#include <consensim/topologies/files/tables/edge_lists/end_names.hpp>

namespace consensim {

struct EdgeLayout {
  TableText text;
  Ends ends{0, 1};
  bool ends_are_known = false;          // from a key or the header
  std::optional<Ends> other_ends;       // that the header pairs too
  std::optional<std::size_t> relation;  // the column of an arrow or a word between the ends
  std::optional<std::size_t> weight;
  std::uint64_t stated_nodes = 0;  // by a first line of counts
  Phrases understood;
};

// Chooses the separator, the header and the columns. Refuses where two choices fit.
EdgeLayout find_edge_layout(const TableText& text, const GraphBuilder& graph);
// Leaves out first lines that give the numbers of nodes and links.
void drop_counts(EdgeLayout& layout);
// For a TableReader of such a table.
TableHints edge_list_hints();
// Adds the attributes between the braces of a Python or JSON dictionary.
void read_dictionary(std::string_view inside, std::vector<Attribute>& attributes);

}  // namespace consensim
