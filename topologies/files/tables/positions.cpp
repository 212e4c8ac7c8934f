// A table with a node in each row: an optional id, and two coordinates.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/graph_builder.hpp>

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

Columns choose_columns(const TableReader& table, const std::string& path, Notes& notes) {
  if (const std::optional<Columns> named = named_columns(table, path, notes)) return *named;
  if (table.has_header() && table.width() == 2 && column_named(table, "x y id")) {
    throw InputError(
        path, "its header should name both x and y, but has " + list_of(table.names(), "and"));
  }
  if (table.width() == 2) return {std::nullopt, 0, 1};
  if (table.width() == 3) return {0, 1, 2};
  throw InputError(path, fmt::format("it has {}; positions are \"x y\" or \"id x y\", or have a "
                                     "header that names x and y",
                                     count_of(table.width(), "column")));
}

}  // namespace

Blueprint read_positions(const std::string& path, Notes& notes) {
  const std::string text = read_text(path);
  require_room(static_cast<double>(std::ranges::count(text, '\n')), 0, false, path);
  TableReader table(text, path);
  const Columns columns = choose_columns(table, path, notes);
  Blueprint blueprint;
  NodeIds ids;
  for (; table.next(); ++blueprint.nodes) {
    const std::optional<double> x = table.number(columns.x);
    const std::optional<double> y = table.number(columns.y);
    if (!x || !y) table.refuse("a coordinate is missing");
    blueprint.positions.emplace_back(Position{*x, *y});
    if (!columns.id) continue;
    const std::string_view id = table.row()[*columns.id];
    const double number = NumberReader().read(id, 0).value_or(0);
    const bool fractional = number != std::trunc(number) && !table.has_header();
    if (id.empty() || fractional || ids.add(id) != blueprint.nodes) {
      table.refuse(fmt::format("{} cannot be an id: it is empty, repeated or a fraction{}",
                               in_quotes(id),
                               table.has_header() ? "" : "; add a header that names x and y"));
    }
  }
  table.note_skipped(notes);
  blueprint.names = std::move(ids).take();
  return blueprint;
}

}  // namespace consensim
