#include <algorithm>

#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/tables/edge_lists/edge_ends.hpp>
#include <consensim/topologies/files/tables/graph_cells.hpp>

namespace consensim {
namespace {

bool names_ends(const TableRow& row) { return names_links({row.cells.begin(), row.cells.end()}); }

// Whether the second column is a word such as "knows" between two names.
bool has_relation(const LinkSample& sample) {
  if (sample.rows() < 2 || !sample.stands_apart(1)) return false;
  const std::size_t words = sample.values(1).size();
  const LinkTrial around = sample.links({0, 2});
  const LinkTrial first_two = sample.links({0, 1});
  const bool named = sample.all(0, is_text) && sample.all(2, is_text);
  if (words == 1 && first_two.has_repeats() && around.is_simple() && around.is_connected())
    return true;
  if (words == 1 && is_among(sample.columns[1][0], "to pp knows")) return true;
  if (2 * words > sample.rows() || !around.ends_overlap() || around.has_fractions()) return false;
  if (named || (words == 1 && first_two.has_repeats())) return true;
  if (sample.is_graph(around)) throw RivalEnds(sample, {0, 2});
  return false;
}

// Whether the first column numbers or names the links, rather than a node.
bool has_index(const LinkSample& sample) {
  const std::vector<std::string>& names = sample.names.names;
  const bool titled = sample.names.from_header;
  if (titled && (names[0].empty() || names[0] == "Unnamed: 0")) return true;
  if (titled && is_among(stem_of(names[0]), "index edge link row no #")) return true;
  if (titled && !names[2].empty() && !same_name(names[0], "id")) return false;
  if (titled && is_among(names[2], "weight w cost latency delay distance length")) return false;
  if (sample.rows() < 3 || (!counts_up(sample.columns[0]) && !sample.stands_apart(0))) return false;
  const LinkTrial after = sample.links({1, 2});
  if (!after.is_simple()) return false;
  const bool named = sample.all(1, is_text) && sample.all(2, is_text);
  if (named && after.ends_overlap()) return true;
  const LinkTrial first_two = sample.links({0, 1});
  const bool usual_fits = sample.is_graph(first_two) && !first_two.has_reverses();
  const bool fits = sample.is_graph(after);
  if (fits && (titled || (!usual_fits && !first_two.is_simple()))) return true;
  if (usual_fits ? fits && (named || after.ends_overlap()) : fits || after.ends_overlap()) {
    throw RivalEnds(sample, {1, 2});
  }
  return false;
}

// Ports, times and counts come in pairs too. So names that are not plain give way to the first two
// columns where only those have nodes in common.
std::optional<Ends> named_ends(const LinkSample& sample, EdgeLayout& layout) {
  std::vector<NamedEnds> pairs = paired_columns(sample.names.names);
  if (pairs.empty()) return std::nullopt;
  if (pairs[0].by == Pairing::plain) return pairs[0].ends;
  const auto is_first_two = [](Ends ends) { return std::max(ends[0], ends[1]) == 1; };
  const auto is_apart = [](Ends ends) { return std::min(ends[0], ends[1]) > 1; };
  const bool usual = sample.links({0, 1}).ends_overlap();
  std::erase_if(pairs, [&](const NamedEnds& pair) {
    if (!is_apart(pair.ends)) return false;
    const bool own = sample.links(pair.ends).ends_overlap();
    return pair.by == Pairing::numbered ? usual || !own : usual && !own;
  });
  if (pairs.empty() || !sample.names.from_header) return std::nullopt;
  const Ends first = pairs[0].ends;
  if (pairs.size() > 1 && !is_first_two(first)) throw RivalEnds(sample, pairs[1].ends, first);
  if (pairs.size() > 1) layout.other_ends = pairs[1].ends;
  if (is_apart(first) && usual) throw RivalEnds(sample, first);
  return first;
}

// Where no names pair, they may still show that the usual columns are not the ends.
void refuse_unlike_ends(const LinkSample& sample, Ends ends) {
  const std::vector<std::string>& names = sample.names.names;
  if (!sample.names.from_header || names.size() < 3) return;
  const auto sides = std::ranges::count_if(names, names_a_side);
  const bool timed = names_a_time(names[ends[0]]) || names_a_time(names[ends[1]]);
  const bool lopsided =
      sides > (names_a_side(names[ends[0]]) ? 1 : 0) && !sample.links(ends).ends_overlap();
  if (!timed && !lopsided) return;
  throw RivalEnds(
      sample.names.source,
      fmt::format(R"(its header does not say which columns are the two ends of a link; )"
                  R"(set "columns" to those two of {})",
                  sample.names.describe(sample.names.others({}))));
}

}  // namespace

TableHints edge_list_hints() { return {.is_header = names_ends, .ragged = true}; }

bool is_arrow(std::string_view cell) {
  return cell == "-" || cell == ">" || (!cell.empty() && find_arrow(cell).size == cell.size());
}

bool header_is_a_link(TableReader& table) {
  const std::vector<std::string>& names = table.names();
  if (!table.has_header() || names.size() < 2 || names[0].empty()) return false;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (table.is_numeric(column) && is_text(names[column])) return false;
  }
  const std::string stem = names[0].substr(0, names[0].size() - 1);
  const bool numbered = names[0].ends_with('1') && names[1] == stem + '2';
  const auto is_like = [&](std::string_view id) {
    return id == names[0] || id == names[1] || (numbered && id.starts_with(stem));
  };
  while (table.next()) {
    if (is_like(table.row()[0]) || is_like(table.row()[1])) return true;
  }
  return false;
}

void choose_ends(EdgeLayout& layout, const LinkSample& sample, const GraphBuilder& graph) {
  const Settings& keys = graph.settings();
  const ColumnNames& names = sample.names;
  const std::optional<Ends> named = keys.has("columns") ? std::nullopt : named_ends(sample, layout);
  // A header that is one name short may belong above the later columns.
  const bool short_header = names.from_header && names.width == 3 && names.names[2].empty();
  const bool free = !keys.has("format") && !graph.asks_for_attributes();
  layout.ends_are_known = named.has_value() || keys.has("columns");
  if (keys.has("columns")) {
    const std::vector<std::size_t> given = names.find_all(keys["columns"]);
    if (given.size() < 2 || given.size() > 3) {
      keys["columns"].refuse(
          R"(expected [from, to] or [from, to, weight]; for a matrix, set "format": "matrix")");
    }
    layout.ends = {given[0], given[1]};
    if (given.size() == 3) layout.weight = given[2];
  } else if (named && names.from_header && !(short_header && free)) {
    layout.ends = *named;  // a comment is too weak a sign to move them
  } else if (names.width > 2 && (sample.all(1, is_arrow) || (!named && has_relation(sample)))) {
    layout.ends = {0, 2};
  } else if (names.width > 2 && (free || (names.from_header && !short_header)) &&
             (!named || short_header) && !sample.columns[2][0].starts_with('{') &&
             has_index(sample)) {
    layout.ends = {1, 2};
    layout.text.header_lacks_corner = short_header;
  }
  if (!layout.ends_are_known) refuse_unlike_ends(sample, layout.ends);
  if (layout.ends == Ends{0, 2} && sample.all(1, is_text) &&
      (!keys.has("columns") || sample.all(1, is_arrow))) {
    layout.relation = 1;
  }
  if (!layout.weight && !names.from_header)
    layout.weight = std::max(layout.ends[0], layout.ends[1]) + 1;
}

}  // namespace consensim
