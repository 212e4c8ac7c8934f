#include <algorithm>

#include <fmt/core.h>

#include <consensim/core/data/tables/amounts.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/node_ids.hpp>
#include <consensim/topologies/files/tables/latency_table.hpp>

namespace consensim {
namespace {

using Names = std::vector<std::string>;

// Names that are numbers look like latencies, unless they count up from 0 or 1.
bool counts_up(const Names& names) {
  const std::uint64_t first = whole_number(names.front()).value_or(2);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (first > 1 || whole_number(names[i]) != first + i) return false;
  }
  return true;
}

Names without_first(const Names& names) { return {names.begin() + 1, names.end()}; }

struct Layout {
  std::size_t size = 0;
  bool first_row_is_names = false;  // and the table took it for data
  Names columns;
  Names rows;
};

// The first row and the first column of a table, which is where names would be.
struct Margins {
  Names top;
  Names left;
  bool empty_diagonal = true;
};

Margins margins_of(TableReader& table) {
  Margins margins;
  while (table.next()) {
    const TableRow& row = table.row();
    if (margins.left.empty()) margins.top.assign(row.cells.begin(), row.cells.end());
    if (!row[margins.left.size()].empty()) margins.empty_diagonal = false;
    margins.left.emplace_back(row[0]);
  }
  margins.top.resize(table.width());
  return margins;
}

Layout layout_of(std::string_view text, const std::string& path) {
  TableReader table(text, path);
  const auto [top, left, empty_diagonal] = margins_of(table);
  const std::size_t rows = left.size();
  const std::size_t width = table.width();
  const bool named_rows = !table.is_numeric(0) && std::ranges::any_of(left, is_text);
  if (rows >= 2 && width == rows + 1 && (named_rows || table.has_header() || counts_up(left))) {
    return {rows, false, table.has_header() ? without_first(table.names()) : Names(), left};
  }
  if (rows >= 2 && width == rows && !named_rows) {
    if (table.has_header()) return {rows, false, table.names(), {}};
    // An empty corner may also be the start of an empty diagonal.
    const Names ids = without_first(top);
    const bool corner = top[0].empty() ? !empty_diagonal || counts_up(ids) : is_text(top[0]);
    if (rows > 2 && corner && top[0] != "-") return {rows - 1, true, ids, without_first(left)};
    return {rows, false, {}, {}};
  }
  if (width >= 2 && width + 1 == rows && !table.has_header() && counts_up(top)) {
    return {width, true, top, {}};
  }
  throw InputError(
      path, fmt::format("it has {} and {} of latencies; a latency matrix is square, "
                        "with two or more of each",
                        count_of(rows, "row"), count_of(width - (named_rows ? 1 : 0), "column")));
}

// For each column, the row of the same name.
std::vector<NodeId> match_names(const Layout& layout, const std::string& path, Notes& notes) {
  NodeIds ids;
  for (const std::string& name : layout.rows.empty() ? layout.columns : layout.rows) {
    const NodeId next = ids.size();
    if (ids.add(lower_case(name)) == next) continue;
    throw InputError(path, fmt::format("two nodes have the name {}", in_quotes(name)));
  }
  std::vector<NodeId> order(layout.size);
  std::vector<bool> taken(layout.size);
  const std::string* stranger = nullptr;
  bool moved = false;
  for (NodeId column = 0; column < layout.size; ++column) {
    order[column] = column;
    if (layout.columns.empty()) continue;
    const std::optional<NodeId> row = ids.find(lower_case(layout.columns[column]));
    if (!row || taken[*row]) {
      stranger = &layout.columns[column];
      continue;
    }
    taken[*row] = true;
    order[column] = *row;
    moved = moved || *row != column;
  }
  if (stranger == nullptr) return order;
  const std::string mismatch =
      fmt::format("column {} has no row of its own name", in_quotes(*stranger));
  if (moved) throw InputError(path, mismatch + ", and the others are not in the order of the rows");
  notes.push_back(fmt::format("{}: {}; took the columns in the order of the rows", path, mismatch));
  return order;
}

}  // namespace

LatencyTable read_latency_table(const Settings& settings, Notes& notes) {
  const AmountReader amounts(settings, Quantity::duration);
  const std::string& path = settings["path"].text();
  const std::string text = read_text(path);
  const Layout layout = layout_of(text, path);
  const std::vector<NodeId> order = match_names(layout, path, notes);
  const auto size = static_cast<double>(layout.size);
  limits::require_memory(sizeof(double) * size * size, path, "the matrix");
  LatencyTable matrix{static_cast<NodeId>(layout.size),
                      layout.rows.empty() ? layout.columns : layout.rows,
                      std::vector<double>(layout.size * layout.size, LatencyTable::missing)};
  const std::size_t first = layout.rows.empty() ? 0 : 1;
  TableReader table(text, path);
  if (layout.first_row_is_names) table.next();
  for (std::size_t row = 0; table.next(); ++row) {
    for (std::size_t column = 0; column < layout.size; ++column) {
      const std::string_view cell = table.row()[first + column];
      if (order[column] == row || cell == "-") continue;
      try {
        matrix.nanoseconds[row * layout.size + order[column]] =
            amounts.read(cell, table.numbers(), table.row().line).value_or(LatencyTable::missing);
      } catch (const InputError& error) {
        table.refuse(fmt::format("in {}, {}", table.describe(first + column), error.what()));
      }
    }
  }
  table.note_skipped(notes);
  return matrix;
}

}  // namespace consensim
