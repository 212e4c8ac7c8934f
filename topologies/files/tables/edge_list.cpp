// A table with a link in each row: two nodes, then any values or a {dictionary}.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/graph_builder.hpp>

namespace consensim {
namespace {

// Names that headers give to the two ends of a link.
constexpr std::string_view first_ends = "source src from start head origin nodea";
constexpr std::string_view second_ends = "target dst dest to end tail destination nodeb";

// "Source ID" and "fromNodeId" become "source" and "from"; "node_a" becomes "nodea".
std::string stem_of(std::string_view name) {
  std::string stem = lower_case(name);
  std::erase_if(stem, [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; });
  for (const std::string_view ending : {"id", "name", "node"}) {
    if (stem.size() > ending.size() && stem.ends_with(ending)) {
      stem.resize(stem.size() - ending.size());
    }
  }
  return stem;
}

using Ends = std::array<std::size_t, 2>;

template <class Names>
std::optional<Ends> named_ends(const Names& names) {
  const auto find = [&](std::string_view known) -> std::size_t {
    const auto is_known = [&](std::string_view name) { return is_among(stem_of(name), known); };
    return std::ranges::find_if(names, is_known) - names.begin();
  };
  const Ends ends{find(first_ends), find(second_ends)};
  return std::max(ends[0], ends[1]) < names.size() ? std::optional(ends) : std::nullopt;
}

// "city" for "city1" and "city2".
std::optional<std::string_view> shared_stem(std::string_view first, std::string_view second) {
  if (first.size() < 2 || !first.ends_with('1') || !second.ends_with('2')) return std::nullopt;
  first.remove_suffix(1);
  second.remove_suffix(1);
  return first == second && is_text(first) ? std::optional(first) : std::nullopt;
}

bool is_header(const TableRow& row) {
  return named_ends(row.cells) || shared_stem(row[0], row[1]) ||
         (same_name(row[0], "u") && same_name(row[1], "v"));
}

// "node1 node2" is a link after all, if the rows beneath have such nodes.
bool header_is_a_link(TableReader& table) {
  const std::vector<std::string>& names = table.names();
  if (!table.has_header() || names.size() < 2) return false;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (table.is_numeric(column) && is_text(names[column])) return false;
  }
  const std::optional<std::string_view> stem = shared_stem(names[0], names[1]);
  const auto is_like = [&](std::string_view id) {
    return id == names[0] || id == names[1] || (stem && id.starts_with(*stem));
  };
  while (table.next()) {
    if (is_like(table.row()[0]) || is_like(table.row()[1])) return true;
  }
  return false;
}

TableHints hints_for(std::string_view text, const Settings& settings) {
  TableHints hints{.is_header = is_header, .ragged = true};
  if (settings.has("header")) {
    hints.header = settings["header"].flag();
  } else if (TableReader table(text, settings["path"].text(), hints); header_is_a_link(table)) {
    hints.header = false;
  }
  return hints;
}

// Removes one key or value from a Python or JSON dictionary, with the mark that follows it.
std::string_view take_item(std::string_view& rest, char mark) {
  std::size_t end = 0;
  int depth = 0;
  for (char quote = 0; end < rest.size(); ++end) {
    const char letter = rest[end];
    if (quote != 0) {
      if (letter == '\\') ++end;
      if (letter == quote) quote = 0;
    } else if (letter == '\'' || letter == '"') {
      quote = letter;
    } else if (letter == mark && depth == 0) {
      break;
    } else {
      depth += letter == '(' || letter == '[' || letter == '{' ? 1 : 0;
      depth -= letter == ')' || letter == ']' || letter == '}' ? 1 : 0;
    }
  }
  std::string_view item = trim(rest.substr(0, end));
  rest.remove_prefix(std::min(end + 1, rest.size()));
  if (item.starts_with("np.") && item.ends_with(')')) {  // np.float64(0.5)
    item.remove_suffix(1);
    return item.substr(item.find('(') + 1);
  }
  const bool quoted =
      item.size() > 1 && (item[0] == '\'' || item[0] == '"') && item.back() == item[0];
  return quoted ? item.substr(1, item.size() - 2) : item;
}

class EdgeListReader {
 public:
  EdgeListReader(std::string_view text, GraphBuilder& graph)
      : graph_(&graph),
        table_(text, graph.path(), hints_for(text, graph.settings())),
        guessing_(!graph.settings().has("format")) {
    const std::vector<std::string>& names = table_.names();
    const std::optional<Ends> named = named_ends(names);
    const std::size_t first = table_.has_header() && names.size() > 2 && names[0].empty() ? 1 : 0;
    // A comment is too weak a sign to move the ends away from the first two columns.
    ends_ = named && table_.has_header() ? *named : Ends{first, first + 1};
    ends_are_named_ = named.has_value();
    for (std::size_t i = 0; i <= table_.width(); ++i) indexes_.push_back(std::to_string(i));
  }

  void read() {
    while (table_.next()) {
      graph_->at(table_.row().line);
      check_row();
      const NodeId from = node_in(ends_[0]);
      const NodeId to = node_in(ends_[1]);
      graph_->add_link(from, to, graph_->times_links() ? attributes() : Attributes());
      if (++rows_ > 1) {
        first_is_joined_ |= std::min(from, to) <= first_.to;
        continue;
      }
      first_ = {from, to};
      first_line_ = table_.row().line;
    }
    graph_->at(first_line_);
    if (!graph_->settings().has("header") && !table_.has_header()) {
      refuse_count_line();
      suspect_header();
    }
    if (guessing_ && !ends_are_named_) refuse_matrix();
    table_.note_skipped(graph_->notes());
    if (table_.has_header() && !ends_are_named_) {
      graph_->note(fmt::format("took the links from {} to {}", table_.describe(ends_[0]),
                               table_.describe(ends_[1])));
    }
    note_names_in_two_cases();
  }

 private:
  [[noreturn]] void refuse_guess(const std::string& cause) const {
    graph_->refuse(cause + R"(; if it is a list of links, set "format": "edgelist")");
  }

  void check_row() const {
    const TableRow& row = table_.row();
    if (row[ends_[0]].empty() || row[ends_[1]].empty()) {
      graph_->refuse(fmt::format("{} does not name two nodes, separated as in the other lines",
                                 in_quotes(row.text)));
    }
    if (row.filled() > std::max<std::size_t>(table_.width(), 3)) {
      graph_->refuse(fmt::format("it has {} cells where other lines have {}; a line is one link",
                                 row.filled(), table_.width()));
    }
    if (guessing_ && row.cells.size() > 2 && table_.separator() == any_blanks &&
        !table_.has_header() && !row[2].starts_with('{') && is_text(row[2]) && is_text(row[1])) {
      refuse_guess(fmt::format("{} is ambiguous: a name with spaces needs quotes around it",
                               in_quotes(row.text)));
    }
  }

  // NumPy and pandas write node 7 as 7.0 or 7.000e+00.
  NodeId node_in(std::size_t column) {
    const std::string_view id = table_.row()[column];
    const bool pointed = id.find('.') != std::string_view::npos;
    const std::optional<double> number = pointed ? plain_number(id) : std::nullopt;
    if (number && *number == std::trunc(*number) && std::abs(*number) < types::largest_integer) {
      return graph_->mentioned_node(std::to_string(static_cast<std::int64_t>(*number)));
    }
    if (number && guessing_) {
      refuse_guess(
          fmt::format("{} is no node; the file may be positions for a \"geometric\" "
                      "topology, or a \"latency_matrix\"",
                      in_quotes(id)));
    }
    if (table_.is_numeric(column) && !is_digit(id.front()) && is_missing(id)) {
      graph_->refuse(fmt::format("an end of the link is missing: {}", in_quotes(id)));
    }
    return graph_->mentioned_node(id);
  }

  Attributes attributes() {
    const TableRow& row = table_.row();
    attributes_.clear();
    for (std::size_t column = 0; column < std::min(row.cells.size(), indexes_.size()); ++column) {
      const std::string_view cell = row[column];
      if (column == ends_[0] || column == ends_[1]) continue;
      if (cell.starts_with('{')) {
        add_dictionary(cell);
        continue;
      }
      if (column < table_.names().size()) attributes_.push_back({table_.names()[column], cell});
      if (column == 2 && !table_.has_header()) attributes_.push_back({"weight", cell});
      attributes_.push_back({indexes_[column], cell});
    }
    return attributes_;
  }

  void add_dictionary(std::string_view cell) {
    const std::size_t close = cell.rfind('}');
    if (close == std::string_view::npos) graph_->refuse("a { is never closed");
    for (std::string_view rest = trim(cell.substr(1, close - 1)); !rest.empty();) {
      const std::string_view name = take_item(rest, ':');
      attributes_.push_back({name, take_item(rest, ',')});
    }
  }

  // Some files start with their numbers of nodes and links, which looks just like a link.
  void refuse_count_line() const {
    const NodeIds& ids = graph_->ids();
    const std::uint64_t nodes = whole_number(ids[first_.from]).value_or(0);
    const bool counts_nodes = nodes > 0 && nodes <= ids.size() && nodes + 2 >= ids.size();
    if (rows_ < 5 || !counts_nodes || whole_number(ids[first_.to]) != rows_ - 1) return;
    graph_->refuse(R"(it is ambiguous: a link, or the numbers of nodes and links; set "header" to )"
                   "true to skip it, or to false");
  }

  // Above named nodes, a header of unfamiliar words is read as a link that touches no other.
  void suspect_header() {
    const NodeIds& ids = graph_->ids();
    if (first_is_joined_ || !is_text(ids[first_.from]) || !is_text(ids[first_.to])) return;
    graph_->advise(fmt::format(R"(if line {}, with {} and {}, is a header, set "header": true)",
                               first_line_, in_quotes(ids[first_.from]),
                               in_quotes(ids[first_.to])));
  }

  void refuse_matrix() const {
    const std::size_t width = table_.width();
    const bool square = table_.is_numeric(width - 1) && (rows_ == width || rows_ + 1 == width);
    // Three or four links with values are square too, but name more nodes than 0 and 1.
    if (square && (rows_ >= 5 || (rows_ >= 3 && graph_->ids().size() <= 2))) {
      refuse_guess("it looks like a matrix, which the \"latency_matrix\" topology reads");
    }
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
  TableReader table_;
  bool guessing_;  // the user did not say that this is an edge list
  Ends ends_{};
  bool ends_are_named_ = false;
  std::vector<std::string> indexes_;  // the columns' numbers, as names
  std::vector<Attribute> attributes_;
  std::uint64_t rows_ = 0;
  Edge first_{};
  bool first_is_joined_ = false;  // a later link shares a node with it
  std::int64_t first_line_ = 0;
};

}  // namespace

void read_edge_list(std::string_view text, GraphBuilder& graph) {
  graph.expect(0, static_cast<double>(std::ranges::count(text, '\n')));
  graph.set_directed(true);
  EdgeListReader(text, graph).read();
}

}  // namespace consensim
