// A table with a node in each row: an optional id, and two coordinates.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/builder/graph_builder.hpp>

namespace consensim {
namespace {

struct Columns {
  std::optional<std::size_t> id;
  std::size_t x;
  std::size_t y;
};

// The first column with one of `known` as a word of its name, as in "x_location" or "Lat (deg)".
std::optional<std::size_t> column_named(const TableReader& table, std::string_view known) {
  for (std::size_t column = 0; column < table.names().size(); ++column) {
    std::string name = lower_case(table.names()[column]);
    std::ranges::replace_if(name, [](char letter) { return letter < 'a' || letter > 'z'; }, ' ');
    for (std::string_view words = name; !words.empty();) {
      if (is_among(take_word(words), known)) return column;
    }
  }
  return std::nullopt;
}

std::optional<Columns> named_columns(const TableReader& table, const std::string& path,
                                     Notes& notes) {
  std::optional<std::size_t> x = column_named(table, "x xpos xcoord easting");
  std::optional<std::size_t> y = column_named(table, "y ypos ycoord northing");
  if (!x || !y) {
    x = column_named(table, longitude_names);
    y = column_named(table, latitude_names);
    if (x && y) notes.push_back(path + ": distances are in degrees, as if the map were flat");
  }
  if (!x || !y || x == y) return std::nullopt;
  const std::optional<std::size_t> z = column_named(table, "z");
  if (z) {
    notes.push_back(
        fmt::format("{}: left out {}; positions are on a plane", path, table.describe(*z)));
  }
  std::optional<std::size_t> id = column_named(table, "id name label node");
  if (!id || id == x || id == y) id = 0;
  return Columns{id == x || id == y || id == z ? std::nullopt : id, *x, *y};
}

Columns choose_columns(const TableReader& table, const Settings& keys, Notes& notes) {
  const std::string& path = keys["path"].text();
  if (keys.has("columns")) {
    const std::vector<std::size_t> given = table.columns().find_all(keys["columns"]);
    if (given.size() == 2) return {std::nullopt, given[0], given[1]};
    if (given.size() == 3) return {given[0], given[1], given[2]};
    keys["columns"].refuse("expected [x, y] or [id, x, y]");
  }
  if (const std::optional<Columns> named = named_columns(table, path, notes)) return *named;
  if (table.has_header() && table.width() == 2 && column_named(table, "x y id")) {
    throw InputError(
        path, "its header should name both x and y, but has " + list_of(table.names(), "and"));
  }
  if (table.width() == 2) return {std::nullopt, 0, 1};
  if (table.width() == 3) return {0, 1, 2};
  throw InputError(path,
                   fmt::format("it has {}; positions are \"x y\" or \"id x y\", or have a "
                               "header that names x and y; or set \"columns\" to those of x and y",
                               count_of(table.width(), "column")));
}

// pandas names columns 0, 1, 2, which are good coordinates too.
void check_first_row(const TableReader& table, const TableText& text, Notes& notes) {
  if (table.may_have_numbered_header()) table.refuse_doubtful_header();
  if (text.header || table.has_header() || table.separator() != ',') return;
  if (!numbers_columns(table.row(), 0)) return;
  notes.push_back(*text.source +
                  R"(: its first row is a node; if it is pandas' header, set "header": true)");
}

Phrases describe_use(const TableReader& table, const Columns& columns) {
  Phrases phrases{"x and y in " + table.columns().describe({columns.x, columns.y})};
  if (columns.id) phrases.push_back("ids in " + table.describe(*columns.id));
  const std::vector<std::size_t> unused =
      table.columns().others({columns.x, columns.y, columns.id.value_or(columns.x)});
  if (!unused.empty()) phrases.push_back(table.columns().describe(unused) + " not used");
  return phrases;
}

}  // namespace

Blueprint read_positions(const Settings& keys, Notes& notes) {
  InputFile file(keys);
  const TableText text = split_for_numbers(TableText(file));
  require_room(static_cast<double>(std::ranges::count(text.text, '\n')), 0, false, file.path());
  TableReader table(text);
  const Columns columns = choose_columns(table, keys, notes);
  Blueprint blueprint;
  NodeIds ids;
  for (; table.next(); ++blueprint.nodes) {
    if (blueprint.nodes == 0) check_first_row(table, text, notes);
    const std::optional<double> x = table.number(columns.x);
    const std::optional<double> y = table.number(columns.y);
    if (!x || !y) table.refuse("a coordinate is missing");
    blueprint.positions.emplace_back(Position{*x, *y});
    if (!columns.id) continue;
    const std::string_view id = table.row()[*columns.id];
    const double number = NumberReader().read(id, 0).value_or(0);
    const bool fractional = number != std::trunc(number) && !table.has_header();
    if (id.empty() || fractional || ids.add(id) != blueprint.nodes) {
      table.refuse(fmt::format(
          "{} cannot be an id: it is empty, repeated or a fraction{}", in_quotes(id),
          table.has_header() ? "" : R"(; add a header, or set "columns" to those of x and y)"));
    }
  }
  const Phrases size{count_of(blueprint.nodes, "node")};
  file.note_reading(
      Phrases{"positions"} + table.account(notes) + describe_use(table, columns) + size, notes);
  blueprint.names = std::move(ids).take();
  return blueprint;
}

}  // namespace consensim
