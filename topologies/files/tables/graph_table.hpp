// Graphs that are written as a table. Its form shows only in how well each reading explains it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include <consensim/core/data/tables/table.hpp>
#include <consensim/topologies/files/graph_builder.hpp>

namespace consensim {

// Reads the form that the key "format" names, or else the one that fits. Refuses if two do.
void read_graph_table(InputFile& file, GraphBuilder& graph);

enum class Fit {
  none,
  possible,  // the reading explains the table, but another may too
  certain
};

// A row for each node: its id, then its neighbours'.
struct AdjacencyList {
  TableText text;  // with the separator that fits, and without a header
  Fit fit = Fit::none;
  bool is_tidy = false;  // no row has a node twice
  bool has_header = false;
};

AdjacencyList weigh_adjacency_list(const TableText& text);
void read_adjacency_list(const AdjacencyList& list, GraphBuilder& graph);
// Whether row i is the neighbours of node i, without the node itself, as METIS has it.
bool lists_only_neighbours(const TableText& text);

Fit weigh_adjacency_matrix(const TableText& text, const Settings& keys);
void read_adjacency_matrix(const TableText& text, GraphBuilder& graph);

// Where the links are in a table that has one in each row.
struct EdgeLayout {
  TableText text;
  std::array<std::size_t, 2> ends{0, 1};
  bool ends_are_known = false;                           // from a key or the header
  std::optional<std::array<std::size_t, 2>> other_ends;  // that the header pairs too
  std::optional<std::size_t> relation;  // the column of an arrow or a word between the ends
  std::optional<std::size_t> weight;
  std::uint64_t stated_nodes = 0;  // by a first line of counts
  Phrases understood;
};

// Chooses the separator, the header and the columns. Refuses where two choices fit.
EdgeLayout find_edge_layout(const TableText& text, const GraphBuilder& graph);
// Leaves out first lines that give the numbers of nodes and links.
void drop_counts(EdgeLayout& layout);
TableHints edge_list_hints();
void read_edge_list(const EdgeLayout& layout, GraphBuilder& graph);
// Adds the attributes between the braces of a Python or JSON dictionary.
void read_dictionary(std::string_view inside, std::vector<Attribute>& attributes);

}  // namespace consensim
