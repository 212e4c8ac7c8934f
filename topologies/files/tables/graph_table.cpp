#include <algorithm>

#include <fmt/format.h>

#include <consensim/topologies/files/formats/formats.hpp>
#include <consensim/topologies/files/tables/graph_table.hpp>
#include <consensim/topologies/files/tables/link_trial.hpp>

namespace consensim {
namespace {

// Sources in one row and targets in the next, as PyTorch Geometric has them.
class TwoRows {
 public:
  explicit TwoRows(const TableText& text) : text_(text) {
    RowReader reader = text.rows();
    if (text.header == true) reader.next_filled(sources_);
    TableRow more;
    has_shape_ = reader.next_filled(sources_) && reader.next_filled(targets_) &&
                 !reader.next_filled(more) && sources_.filled() == targets_.filled();
  }

  Fit weigh() const {
    if (!has_shape_ || sources_.filled() < 3) return Fit::none;
    LinkTrial trial;
    for (std::size_t i = 0; i < sources_.filled(); ++i) trial.add(sources_[i], targets_[i]);
    if (!trial.is_simple() || !trial.is_connected()) return Fit::none;
    return sources_.filled() > 4 ? Fit::certain : Fit::possible;
  }

  void read(GraphBuilder& graph) const {
    if (!has_shape_) graph.refuse("it is not two rows of the same length");
    graph.set_way(Way::listed);
    graph.understand(Phrases{"a row of sources above a row of targets"} + text_.describe());
    std::string room;
    for (std::size_t i = 0; i < sources_.filled(); ++i) {
      graph.at(static_cast<std::int64_t>(i), "column");
      if (is_missing(sources_[i]) || is_missing(targets_[i])) graph.refuse("an end is missing");
      const NodeId from = graph.mentioned_node(node_id_in(sources_[i], room));
      graph.add_link(from, graph.mentioned_node(node_id_in(targets_[i], room)));
    }
  }

 private:
  TableText text_;
  TableRow sources_;
  TableRow targets_;
  bool has_shape_ = false;
};

[[noreturn]] void refuse_rivals(const GraphBuilder& graph, std::string_view rival,
                                std::string_view format) {
  graph.refuse(fmt::format(R"(it is ambiguous: a link in each row, or {}; set "format" to )"
                           R"("edgelist" or "{}")",
                           rival, format));
}

void read_as_edge_list(const TableText& text, GraphBuilder& graph) {
  refuse_keys(graph.settings(), "diagonal", "this file was not read as a triangular matrix");
  read_edge_list(find_edge_layout(text, graph), graph);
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

  const TwoRows rows(text);
  const Fit two_rows = bare ? rows.weigh() : Fit::none;
  if (two_rows == Fit::certain) return rows.read(graph);
  if (two_rows == Fit::possible) refuse_rivals(graph, "a link in each column", "two_rows");
  read_as_edge_list(text, graph);
}

}  // namespace

void read_graph_table(InputFile& file, GraphBuilder& graph) {
  const Settings& keys = graph.settings();
  const TableText text(file);
  const std::string format = keys.has("format") ? keys["format"].text() : "";
  if (format == "matrix") return read_adjacency_matrix(text, graph);
  if (format == "adjlist" || format == "two_rows") {
    refuse_keys(keys, "columns diagonal", "it does not apply to this format");
    if (format == "two_rows") return TwoRows(text).read(graph);
    return read_adjacency_list(weigh_adjacency_list(text), graph);
  }
  if (format == "edgelist" || keys.has("columns")) return read_as_edge_list(text, graph);
  read_best_fit(text, is_among(file.extension(), ".adjlist .adj"), graph);
}

}  // namespace consensim
