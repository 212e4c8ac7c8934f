// A table with a link in each row: two nodes, then any values or a {dictionary}.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/tables/edge_lists/edge_layout.hpp>
#include <consensim/topologies/files/tables/graph_cells.hpp>
#include <consensim/topologies/files/tables/graph_table.hpp>

namespace consensim {
namespace {

// What shows that a line was cut at the wrong place: a piece of a list, a dictionary or an arrow.
bool is_fragment(std::string_view id) {
  const auto count = [&](char letter) { return std::ranges::count(id, letter); };
  return count('{') > 0 || (id.ends_with(':') && !id.ends_with("::")) || id.ends_with(';') ||
         count('[') != count(']') || count('(') != count(')') || find_arrow(id).size == id.size() ||
         id.find("->") != std::string_view::npos || id.find(" -- ") != std::string_view::npos;
}

bool is_bit(std::string_view cell) {
  const std::optional<double> number = plain_number(cell);
  return number == 0.0 || number == 1.0 || cell.empty();
}

// Such as "1 2 3" or "[1, 2]", where each of those is a node too.
bool is_list_of_nodes(std::string_view name, const NodeIds& ids) {
  if (name.find_first_of(" ,;[") == std::string_view::npos) return false;
  bool any = false;
  for (std::string_view id; !(id = take_piece(name, " \t,;[]'")).empty(); any = true) {
    if (!ids.find(id)) return false;
  }
  return any;
}

class EdgeListReader {
 public:
  EdgeListReader(const EdgeLayout& layout, GraphBuilder& graph)
      : graph_(&graph),
        layout_(layout),
        table_(layout.text, edge_list_hints()),
        guessing_(!graph.settings().has("format") && !graph.settings().has("columns")) {
    for (std::size_t i = 0; i <= table_.width(); ++i) indexes_.push_back(std::to_string(i));
  }

  void read() {
    while (table_.next()) read_row();
    graph_->at(first_line_);
    if (guessing_ && !layout_.ends_are_known) refuse_unexplained();
    if (guessing_) refuse_lists_as_names();
    if (!table_.has_header()) refuse_link_as_title();
    if (!layout_.text.header && !table_.has_header()) suspect_header();
    add_unlinked_nodes();
    note_names_in_two_cases();
    if (const auto other = layout_.other_ends) {
      graph_->note(fmt::format(R"(linked its first two columns, but {} are a pair too; "columns" )"
                               "chooses",
                               table_.columns().describe({(*other)[0], (*other)[1]})));
    }
    graph_->understand(Phrases{"edge list"} + table_.account(graph_->notes()) + layout_.understood +
                       describe_columns());
  }

 private:
  void read_row() {
    const TableRow& row = table_.row();
    graph_->at(row.line);
    check_row();
    NodeId from = node_in(layout_.ends[0]);
    NodeId to = node_in(layout_.ends[1]);
    const std::string_view arrow = layout_.relation ? row[*layout_.relation] : "";
    const bool back = arrow.starts_with('<') || arrow == "\u2190";
    const bool forth = arrow.ends_with('>') || arrow == "\u2192";
    const bool level = arrow.starts_with('-') || arrow == "\u2194" || back;
    graph_->set_way(back != forth ? Way::marked : (level ? Way::both : Way::listed));
    if (back && !forth) std::swap(from, to);
    graph_->add_link(from, to, graph_->reads_attributes() ? attributes() : Attributes());
    self_loops_ += from == to ? 1 : 0;
    if (++rows_ > 1) {
      first_is_joined_ |= std::min(from, to) <= std::max(first_.from, first_.to);
      only_bits_ = only_bits_ && std::all_of(row.cells.begin() + 1, row.cells.end(), is_bit);
      return;
    }
    first_ = {from, to};
    first_line_ = row.line;
    first_is_numbering_ = numbers_columns(row, 0);
    if (guessing_ && table_.may_have_numbered_header() && table_.separator() != any_blanks) {
      table_.refuse_doubtful_header();
    }
  }

  void check_row() const {
    const TableRow& row = table_.row();
    if (row[layout_.ends[0]].empty() || row[layout_.ends[1]].empty()) {
      table_.refuse(fmt::format("{} does not name two nodes, separated as in the other lines",
                                in_quotes(row.text)));
    }
    const std::size_t after = std::max(layout_.ends[0], layout_.ends[1]) + 1;
    if (row.filled() > std::max(table_.width(), after + 1)) {
      graph_->refuse(
          fmt::format(R"(it has {} cells where other lines have {}; a line is one link, )"
                      R"(or with "format": "adjlist" a node and its neighbours)",
                      row.filled(), table_.width()));
    }
    if (guessing_ && row.cells.back().ends_with(']') && is_fragment(row.cells.back())) {
      graph_->refuse("a ] closes no [ in its cell; write the table without brackets around it");
    }
    if (!guessing_ || row.cells.size() <= after || row[after].starts_with('{')) return;
    const bool spaced = table_.separator() == any_blanks;
    if (layout_.relation && find_arrow(row[after]).size > 0) {
      graph_->refuse("it is a chain of arrows; write one link a line, or the whole as DOT");
    }
    if (table_.has_header() || row[after].empty() || is_digit(row[after][0]) ||
        !is_text(row[after]))
      return;
    if ((spaced && is_text(row[after - 1])) || after >= table_.width() ||
        graph_->ids().find(row[after]) ||
        (row[after].starts_with('(') && row[after - 1].starts_with('('))) {
      graph_->refuse(fmt::format(
          R"({} is ambiguous: a name with {} needs quotes around it; otherwise set "columns" to )"
          R"(those of the two ends, or "format" to "adjlist")",
          in_quotes(row.text), spaced ? "spaces" : "the separator in it"));
    }
  }

  NodeId node_in(std::size_t column) {
    const std::string_view cell = table_.row()[column];
    if (whole_number(cell)) return graph_->mentioned_node(cell);
    if (guessing_ && is_fraction(cell)) {
      graph_->refuse(fmt::format(
          R"({} is no node; the file may be positions for a "geometric" topology, or a )"
          R"("latency_matrix"; otherwise set "format" to "matrix" or "edgelist")",
          in_quotes(cell)));
    }
    if (cell == "{}" || cell.starts_with("{'")) {
      graph_->refuse(
          "attributes stand where a node should, as in NetworkX's multiline adjacency list, which "
          "cannot be read; use write_edgelist or write_graphml");
    }
    if (guessing_ && is_fragment(cell)) {
      graph_->refuse(fmt::format(R"({} is no node's name; "separator" says where to split a line, )"
                                 R"(and "format" may be "edgelist" or "adjlist")",
                                 in_quotes(cell)));
    }
    if (table_.is_numeric(column) && is_missing(cell)) {
      graph_->refuse(fmt::format("an end of the link is missing: {}", in_quotes(cell)));
    }
    return graph_->mentioned_node(node_id_in(cell, room_));
  }

  bool is_end(std::size_t column) const {
    return column == layout_.ends[0] || column == layout_.ends[1] || column == layout_.relation;
  }

  Attributes attributes() {
    const TableRow& row = table_.row();
    attributes_.clear();
    for (std::size_t column = 0; column < std::min(row.cells.size(), indexes_.size()); ++column) {
      const std::string_view cell = row[column];
      if (is_end(column)) continue;
      if (cell.starts_with('{')) {
        add_dictionary(cell);
        continue;
      }
      if (column < table_.names().size()) attributes_.push_back({table_.names()[column], cell});
      if (column == layout_.weight) attributes_.insert(attributes_.begin(), {"weight", cell});
      attributes_.push_back({indexes_[column], cell});
    }
    return attributes_;
  }

  void add_dictionary(std::string_view cell) {
    const std::size_t close = cell.rfind('}');
    if (close == std::string_view::npos) graph_->refuse("a { is never closed");
    has_dictionaries_ = true;
    read_dictionary(cell.substr(1, close - 1), attributes_);
  }

  // Refuses a reading that leaves most of the table unused or makes no sense of it.
  void refuse_unexplained() const {
    const std::size_t width = table_.width();
    const bool few_nodes = graph_->ids().size() <= 2;
    if (rows_ >= 3 &&
        ((only_bits_ && width > 3) || (width > 2 && few_nodes && !table_.has_header()))) {
      graph_->refuse(fmt::format(
          R"(it looks like a matrix, but has {} of {} cells; "format": "matrix" says what is amiss, )"
          R"(and "columns" picks the ends of links)",
          count_of(rows_, "row"), width));
    }
    if (width > 4 && rows_ <= width + 2 && (!table_.has_header() || table_.is_numeric(width - 1))) {
      graph_->refuse(fmt::format(R"(as a list of links, {} of its {} columns would be left out; )"
                                 R"(set "columns" to those of the two ends, or set "format")",
                                 width - 2, width));
    }
    if (2 * self_loops_ > rows_ && rows_ > 2 && width > 2) {
      graph_->refuse(fmt::format(R"({} of its {} rows would be self-loops; if it is a list of )"
                                 R"(links, set "format": "edgelist")",
                                 self_loops_, rows_));
    }
  }

  void refuse_lists_as_names() {
    const NodeIds& ids = graph_->ids();
    for (NodeId node = 0; node < ids.size(); ++node) {
      if (!is_list_of_nodes(ids[node], ids)) continue;
      graph_->at(0, "");
      graph_->refuse(fmt::format(
          R"({} looks like a list of neighbours in one cell; give each its own cell and set )"
          R"("format": "adjlist", or if it is one node's name, "edgelist")",
          in_quotes(ids[node])));
    }
  }

  // A first link whose names have spaces looks like a title.
  void refuse_link_as_title() {
    for (auto [line, words] : table_.titles()) {
      const std::string_view text = trim(words);
      for (const std::string_view end :
           {take_word(words), text.substr(text.find_last_of(" \t") + 1)}) {
        if (table_.separator() != any_blanks || !is_text(end) || !graph_->ids().find(end)) continue;
        graph_->at(line);
        graph_->refuse(
            fmt::format(R"({} is ambiguous: a link, whose names with spaces need quotes )"
                        R"(around them, or a title, which "skip": {} leaves out)",
                        in_quotes(text), line));
      }
    }
  }

  // A header of unfamiliar words, or pandas' "0,1", is read as a link that touches no other.
  void suspect_header() {
    const NodeIds& ids = graph_->ids();
    const bool words = is_text(ids[first_.from]) && is_text(ids[first_.to]);
    if (first_is_joined_ || (!words && !first_is_numbering_)) return;
    graph_->advise(fmt::format(R"(if line {}, with {} and {}, is a header, set "header": true)",
                               first_line_, in_quotes(ids[first_.from]),
                               in_quotes(ids[first_.to])));
  }

  void add_unlinked_nodes() {
    std::uint64_t id = graph_->ids().find("0") ? 0 : 1;
    while (graph_->ids().size() < layout_.stated_nodes)
      graph_->mentioned_node(std::to_string(id++));
  }

  Phrases describe_columns() const {
    Phrases phrases{fmt::format("links from {} to {}", table_.describe(layout_.ends[0]),
                                table_.describe(layout_.ends[1]))};
    std::vector<std::size_t> unused;
    for (std::size_t column = 0; column < table_.width(); ++column) {
      const bool named = column < table_.names().size() && graph_->asks_for(table_.names()[column]);
      const bool dictionary = has_dictionaries_ && column + 1 == table_.width();
      const bool weight = column == layout_.weight ||
                          (table_.has_header() && same_name(table_.names()[column], "weight"));
      if (is_end(column)) continue;
      if (dictionary) {
        phrases.push_back("attributes in " + table_.describe(column));
      } else if (named || graph_->asks_for(indexes_[column]) ||
                 (weight && table_.is_numeric(column))) {
        phrases.push_back("values in " + table_.describe(column));
      } else {
        unused.push_back(column);
      }
    }
    if (!unused.empty()) phrases.push_back(table_.columns().describe(unused) + " not used");
    return phrases;
  }

  void note_names_in_two_cases() {
    const NodeIds& ids = graph_->ids();
    NodeIds folded;
    std::vector<NodeId> spelled_by;
    for (NodeId node = 0; node < ids.size(); ++node) {
      if (whole_number(ids[node])) continue;
      const NodeId same = folded.add(lower_case(ids[node]));
      if (same == spelled_by.size()) {
        spelled_by.push_back(node);
        continue;
      }
      graph_->note(fmt::format("{} and {} differ only in letter case, and are two nodes",
                               in_quotes(ids[spelled_by[same]]), in_quotes(ids[node])));
      return;
    }
  }

  GraphBuilder* graph_;
  EdgeLayout layout_;
  TableReader table_;
  bool guessing_;                     // the user did not say that this is an edge list
  std::vector<std::string> indexes_;  // the columns' numbers, as names
  std::vector<Attribute> attributes_;
  std::string room_;
  std::uint64_t rows_ = 0;
  std::uint64_t self_loops_ = 0;
  bool only_bits_ = true;  // but for the first row and column, every cell is 0 or 1
  bool has_dictionaries_ = false;
  Edge first_{};
  bool first_is_joined_ = false;  // a later link shares a node with it
  bool first_is_numbering_ = false;
  std::int64_t first_line_ = 0;
};

}  // namespace

void read_edge_list(const TableText& text, GraphBuilder& graph) {
  refuse_keys(graph.settings(), "diagonal", "this file was not read as a triangular matrix");
  const EdgeLayout layout = find_edge_layout(text, graph);
  graph.expect(0, static_cast<double>(std::ranges::count(layout.text.text, '\n')));
  EdgeListReader(layout, graph).read();
}

}  // namespace consensim
