// A row for each node: "0 1 2", as NetworkX writes it, or "0: 1, 2" or "0 -> [1, 2]".
#include <algorithm>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/separator.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/tables/edge_lists/edge_layout.hpp>
#include <consensim/topologies/files/tables/graph_cells.hpp>
#include <consensim/topologies/files/tables/graph_table.hpp>
#include <consensim/topologies/files/tables/link_trial.hpp>

namespace consensim {
namespace {

class NeighbourRows {
 public:
  explicit NeighbourRows(const TableText& text)
      : reader_(text.rows()), may_be_marked_(!text.separator_is_known) {}

  bool next() {
    if (!reader_.next_filled(row_)) return false;
    const bool first = ids.empty();
    const bool marked = may_be_marked_ && split_after_mark(row_.text);
    if (first) may_be_marked_ = marked;
    if (!marked)
      ids.assign(row_.cells.begin(),
                 row_.cells.begin() + static_cast<std::ptrdiff_t>(row_.filled()));
    return true;
  }

  std::int64_t line() const { return row_.line; }

  std::vector<std::string_view> ids;  // the node's, then its neighbours'
  bool has_colons = false;

 private:
  bool split_after_mark(std::string_view line) {
    line = trim(line.substr(0, line.find(" # ")));
    const std::size_t colon = line.ends_with(':') ? line.size() - 1 : line.find(": ");
    const Arrow mark = colon != std::string_view::npos ? Arrow{colon, 1} : find_arrow(line);
    const std::string_view head = trim(line.substr(0, mark.start));
    if (mark.size == 0 || head.empty() ||
        head.find_first_of(" \t,;{\"") != std::string_view::npos) {
      return false;
    }
    has_colons = colon != std::string_view::npos;
    ids = {head};
    line.remove_prefix(mark.start + mark.size);
    for (std::string_view id; !(id = take_piece(line, " \t,;[]{}'\"")).empty();) ids.push_back(id);
    return true;
  }

  RowReader reader_;
  bool may_be_marked_;
  TableRow row_;
};

struct Survey {
  bool closed = false;        // each neighbour has a row of its own
  bool mostly_nodes = false;  // most cells past the second are in the first two columns too
  bool symmetric = false;
  bool tidy = true;
  bool has_colons = false;
  std::size_t narrowest = std::numeric_limits<std::size_t>::max();
  std::size_t widest = 0;

  bool could_be_links() const {
    return !has_colons && narrowest >= 2 && (widest <= 3 || narrowest == widest);
  }
};

// Nothing if a node has two rows, which ends the look at most lists of links within a few lines.
std::optional<Survey> survey_of(const TableText& text) {
  Survey survey;
  NodeIds ids;
  std::vector<bool> has_row;
  std::vector<bool> is_early;
  std::vector<std::int64_t> last_line;
  std::vector<NodeId> late;
  Symmetry symmetry;
  std::string room;
  NeighbourRows rows(text);
  while (rows.next()) {
    NodeId head = 0;
    for (std::size_t i = 0; i < rows.ids.size(); ++i) {
      if (rows.ids[i].empty() || rows.ids[i].starts_with('{') || is_fraction(rows.ids[i]))
        return {};
      const NodeId node = ids.add(node_id_in(rows.ids[i], room));
      has_row.resize(ids.size());
      is_early.resize(ids.size());
      last_line.resize(ids.size());
      if (i == 0 && has_row[node]) return std::nullopt;
      if (i == 0) has_row[head = node] = true;
      if (i < 2) is_early[node] = true;
      if (i >= 2) late.push_back(node);
      if (std::exchange(last_line[node], rows.line()) == rows.line()) survey.tidy = false;
      symmetry.add(head, node);
    }
    survey.narrowest = std::min(survey.narrowest, rows.ids.size());
    survey.widest = std::max(survey.widest, rows.ids.size());
  }
  if (survey.widest < 2) return std::nullopt;
  survey.has_colons = rows.has_colons;
  survey.closed = std::find(has_row.begin(), has_row.end(), false) == has_row.end();
  survey.mostly_nodes =
      2 * std::ranges::count_if(late, [&](NodeId node) { return is_early[node]; }) >
      std::ssize(late);
  survey.symmetric = symmetry.holds();
  return survey;
}

Fit fit_of(const Survey& survey) {
  if (survey.widest == 2 && survey.narrowest == 2)
    return survey.has_colons ? Fit::certain : Fit::none;
  if (survey.closed && (!survey.could_be_links() || (survey.symmetric && survey.tidy))) {
    return Fit::certain;
  }
  const bool ragged = survey.narrowest != survey.widest;
  return survey.tidy && (survey.closed || (ragged && survey.mostly_nodes)) ? Fit::possible
                                                                           : Fit::none;
}

// In a list with many rows of one node, most lines show no separator.
std::vector<char> separators_to_try(const TableText& text) {
  std::vector<char> separators{text.separator};
  if (text.separator_is_known || text.separator == markdown_bars) return separators;
  RowReader reader = text.rows();
  TableRow row;
  while (separators[0] == no_separator && reader.next_filled(row)) {
    separators[0] = separator_of(row.text);
  }
  if (separators[0] == ',') separators.push_back(any_blanks);
  return separators;
}

std::optional<Survey> survey_if_readable(const TableText& text) {
  try {
    return survey_of(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

AdjacencyList weigh_adjacency_list(const TableText& text) {
  const std::vector<char> separators = separators_to_try(text);
  RowReader below = text.rows();
  TableRow top;
  below.next_filled(top);
  const auto candidate = [&](char separator, bool header) {
    return AdjacencyList{.text = (header ? text.from(below) : text).with(separator),
                         .has_header = header};
  };
  AdjacencyList best = candidate(separators[0], text.header == true);
  if (!text.header && edge_list_hints().is_header(top)) return best;
  for (const bool header : {false, true}) {
    if (text.header.value_or(header) != header || best.fit == Fit::certain) continue;
    for (const char separator : separators) {
      AdjacencyList list = candidate(separator, header);
      const std::optional<Survey> survey = survey_if_readable(list.text);
      if (!survey) continue;
      list.fit = fit_of(*survey);
      list.is_tidy = survey->tidy;
      // Words between blanks, or around commas, may be the parts of names.
      const bool by_words = separator == any_blanks && std::ranges::any_of(top.cells, is_text);
      if (!survey->closed && !survey->has_colons && (by_words || separator != separators[0]))
        continue;
      // A first row is passed over only if it is words, and the rest can be nothing else.
      const bool guessed = header && !text.header;
      const bool sound =
          !survey->could_be_links() && survey->closed && std::ranges::all_of(top.cells, is_text);
      if (list.fit > best.fit && (!guessed || sound)) best = list;
    }
  }
  return best;
}

void read_adjacency_list(const AdjacencyList& list, GraphBuilder& graph) {
  graph.set_way(Way::listed);
  graph.expect_reverse_links();
  graph.understand({"adjacency list", "separator " + separator_name(list.text.separator),
                    list.has_header ? "header" : "no header"});
  std::string room;
  for (NeighbourRows rows(list.text); rows.next();) {
    graph.mentioned_node(node_id_in(rows.ids[0], room));
  }
  const NodeId with_rows = graph.ids().size();
  double links = 0;
  for (NeighbourRows rows(list.text); rows.next();) {
    graph.at(rows.line());
    if (std::ranges::count(rows.ids, "") > 0) graph.refuse("a node's id is missing");
    graph.expect(0, links += static_cast<double>(rows.ids.size() - 1));
    const NodeId node = graph.mentioned_node(node_id_in(rows.ids[0], room));
    for (std::size_t i = 1; i < rows.ids.size(); ++i) {
      graph.add_link(node, graph.mentioned_node(node_id_in(rows.ids[i], room)));
    }
  }
  if (graph.ids().size() == with_rows) return;
  graph.note(fmt::format("no row is given for {}, such as {}",
                         count_of(graph.ids().size() - with_rows, "neighbour"),
                         in_quotes(graph.ids()[with_rows])));
}

bool lists_only_neighbours(const TableText& text) {
  const auto fits = [&](bool counted, std::uint64_t first) {
    NeighbourRows rows(text);
    if (counted && (!rows.next() || rows.ids.size() < 2 || rows.ids.size() > 3)) return false;
    const std::uint64_t stated = counted ? whole_number(rows.ids[0]).value_or(0) : 0;
    Symmetry symmetry;
    std::uint64_t node = first;
    bool only_pairs = true;
    for (; rows.next(); ++node) {
      only_pairs = only_pairs && rows.ids.size() == 2;
      if (counted ? node - first == stated : only_pairs && node > 100) return false;
      for (const std::string_view id : rows.ids) {
        const std::optional<std::uint64_t> other = whole_number(id);
        if (!other || other == node || other < first) return false;
        symmetry.add(node, *other);
      }
    }
    return node - first > 2 && symmetry.holds() && (counted ? node - first == stated : !only_pairs);
  };
  return fits(false, 0) || fits(false, 1) || fits(true, 0) || fits(true, 1);
}

}  // namespace consensim
