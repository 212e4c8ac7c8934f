// Graphs that are written as a table. Its form shows only in how well each reading explains it.
#pragma once

#include <consensim/core/data/tables/table.hpp>
#include <consensim/topologies/files/builder/graph_builder.hpp>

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

// Sources in one row and targets in the next, as PyTorch Geometric has them.
Fit weigh_two_rows(const TableText& text);
void read_two_rows(const TableText& text, GraphBuilder& graph);

// A link in each row. This is what a table is taken for when no other form fits.
void read_edge_list(const TableText& text, GraphBuilder& graph);

}  // namespace consensim
