#include <algorithm>

#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/tables/edge_ends.hpp>
#include <consensim/topologies/files/tables/graph_table.hpp>
#include <consensim/topologies/files/tables/link_trial.hpp>
#include <consensim/topologies/files/tables/matrix_table.hpp>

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

template <class Names>
std::optional<Ends> named_ends(const Names& names) {
  const auto find = [&](std::string_view known) -> std::size_t {
    const auto is_known = [&](std::string_view name) { return is_among(stem_of(name), known); };
    return std::ranges::find_if(names, is_known) - names.begin();
  };
  for (const Ends ends : {Ends{find(first_ends), find(second_ends)}, Ends{find("u"), find("v")}}) {
    if (std::max(ends[0], ends[1]) < names.size()) return ends;
  }
  return std::nullopt;
}

// "city" for "city1" and "city2".
std::optional<std::string_view> shared_stem(std::string_view first, std::string_view second) {
  if (first.size() < 2 || !first.ends_with('1') || !second.ends_with('2')) return std::nullopt;
  first.remove_suffix(1);
  second.remove_suffix(1);
  return first == second && is_text(first) ? std::optional(first) : std::nullopt;
}

bool names_ends(const TableRow& row) {
  return named_ends(row.cells) || shared_stem(row[0], row[1]);
}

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
  if (titled && shared_stem(names[1], names[2])) return true;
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

// "start" and "end" may also say when a link between the first two columns was there.
void refuse_times_as_ends(const LinkSample& sample, Ends named) {
  if (std::min(named[0], named[1]) < 2 || !same_name(sample.names.names[named[0]], "start")) return;
  const LinkTrial first_two = sample.links({0, 1});
  if (first_two.ends_overlap() && first_two.is_connected()) throw RivalEnds(sample, named);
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
  const std::optional<std::string_view> stem = shared_stem(names[0], names[1]);
  const auto is_like = [&](std::string_view id) {
    return id == names[0] || id == names[1] || (stem && id.starts_with(*stem));
  };
  while (table.next()) {
    if (is_like(table.row()[0]) || is_like(table.row()[1])) return true;
  }
  return false;
}

void choose_ends(EdgeLayout& layout, const LinkSample& sample, const GraphBuilder& graph) {
  const Settings& keys = graph.settings();
  const ColumnNames& names = sample.names;
  const std::optional<Ends> named = named_ends(names.names);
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
    refuse_times_as_ends(sample, *named);
    layout.ends = *named;  // a comment is too weak a sign to move them
  } else if (names.width > 2 && (sample.all(1, is_arrow) || (!named && has_relation(sample)))) {
    layout.ends = {0, 2};
  } else if (names.width > 2 && (free || (names.from_header && !short_header)) &&
             (!named || short_header) && !sample.columns[2][0].starts_with('{') &&
             has_index(sample)) {
    layout.ends = {1, 2};
    layout.text.header_lacks_corner = short_header;
  }
  if (layout.ends == Ends{0, 2} && sample.all(1, is_text) &&
      (!keys.has("columns") || sample.all(1, is_arrow))) {
    layout.relation = 1;
  }
  if (!layout.weight && !names.from_header)
    layout.weight = std::max(layout.ends[0], layout.ends[1]) + 1;
}

}  // namespace consensim
