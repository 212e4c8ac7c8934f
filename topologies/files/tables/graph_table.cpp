#include <fmt/format.h>

#include <consensim/topologies/files/formats/formats.hpp>
#include <consensim/topologies/files/tables/graph_table.hpp>

namespace consensim {
namespace {

[[noreturn]] void refuse_rivals(const GraphBuilder& graph, std::string_view rival,
                                std::string_view format) {
  graph.refuse(fmt::format(R"(it is ambiguous: a link in each row, or {}; set "format" to )"
                           R"("edgelist" or "{}")",
                           rival, format));
}

void read_best_fit(const TableText& text, bool named_adjlist, GraphBuilder& graph) {
  // Lists of neighbours have no values, so asking for one rules them out.
  const bool bare = !graph.asks_for_attributes() && !graph.settings().has("diagonal");
  const AdjacencyList list = bare ? weigh_adjacency_list(text) : AdjacencyList{text};
  if (list.fit == Fit::certain && list.is_tidy) return read_adjacency_list(list, graph);
  if (list.fit != Fit::none && named_adjlist) return read_adjacency_list(list, graph);

  const Fit matrix = weigh_adjacency_matrix(text, graph.settings());
  if (matrix == Fit::certain) return read_adjacency_matrix(text, graph);
  if (matrix == Fit::possible) refuse_rivals(graph, "an adjacency matrix", "matrix");
  if (list.fit == Fit::certain) return read_adjacency_list(list, graph);
  if (list.fit == Fit::possible) refuse_rivals(graph, "a node and its neighbours", "adjlist");
  if (bare && lists_only_neighbours(text)) {
    graph.refuse(cannot_read("METIS's form, with a row of neighbours for each node,"));
  }

  const Fit two_rows = bare ? weigh_two_rows(text) : Fit::none;
  if (two_rows == Fit::certain) return read_two_rows(text, graph);
  if (two_rows == Fit::possible) refuse_rivals(graph, "a link in each column", "two_rows");
  read_edge_list(text, graph);
}

}  // namespace

void read_graph_table(InputFile& file, GraphBuilder& graph) {
  const Settings& keys = graph.settings();
  const TableText text(file);
  const std::string format = keys.has("format") ? keys["format"].text() : "";
  if (format == "matrix") return read_adjacency_matrix(text, graph);
  if (format == "adjlist" || format == "two_rows") {
    refuse_keys(keys, "columns diagonal", "it does not apply to this format");
    if (format == "two_rows") return read_two_rows(text, graph);
    return read_adjacency_list(weigh_adjacency_list(text), graph);
  }
  if (format == "edgelist" || keys.has("columns")) return read_edge_list(text, graph);
  read_best_fit(text, is_among(file.extension(), ".adjlist .adj"), graph);
}

}  // namespace consensim
