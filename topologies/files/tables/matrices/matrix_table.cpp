#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/builder/node_ids.hpp>
#include <consensim/topologies/files/tables/graph_cells.hpp>
#include <consensim/topologies/files/tables/matrices/matrix_table.hpp>

namespace consensim {
namespace {

using Names = std::vector<std::string>;

Names without_first(const Names& names) { return {names.begin() + 1, names.end()}; }

Names in_lower_case(Names names) {
  for (std::string& name : names) name = lower_case(name);
  return names;
}

std::optional<std::string> repeated_name(const Names& names) {
  NodeIds ids;
  for (const std::string& name : names) {
    const NodeId next = ids.size();
    if (ids.add(name) != next) return name;
  }
  return std::nullopt;
}

// Whether the names count up in some order, as those of a NetworkX graph often do.
bool is_numbering(Names names) {
  std::ranges::sort(names, {}, [](const std::string& name) { return whole_number(name); });
  return counts_up(names);
}

}  // namespace

// The first row and the first column of the data, which is where names would be.
struct MatrixTable::Margins {
  Names header;
  Names top;
  Names left;
  bool named_rows = false;
  bool empty_diagonal = true;
  // By row, whether the cell that would be on the diagonal beside a column of names is the least.
  std::vector<bool> least_beside_names;
  std::vector<bool> least_below_names;  // the same, if the first row is names too
};

Parameter diagonal_parameter() {
  return parameter("diagonal", types::flag(),
                   "Whether the rows of a triangular matrix include the diagonal; they do if it "
                   "would be all zeros.")
      .optional();
}

MatrixTable::MatrixTable(const TableText& text, const Settings& keys, MatrixOf kind)
    : text_(split_for_numbers(text)) {
  understood_ = text_.describe();
  std::optional<std::string> square = fill_triangle(text_, keys);
  if (!square) {
    drop_size_line();
    if (text_.text.size() != text.text.size()) square = fill_triangle(text_, keys);
  }
  is_triangle_ = square.has_value();
  if (is_triangle_) {
    filled_ = std::move(*square);
    text_.text = filled_;
    understood_.emplace_back("triangular");
  } else {
    refuse_keys(keys, "diagonal", "the rows of this file are not a triangle");
  }
  const Margins found = margins(keys);
  find_names(found);
  match_names(found, kind);
}

// "n" or "n n" above n rows.
void MatrixTable::drop_size_line() {
  RowReader reader = text_.rows();
  TableRow row;
  if (text_.header || !reader.next_filled(row)) return;
  const std::uint64_t size = whole_number(row[0]).value_or(0);
  if (size < 3 || row.filled() > 2 || (row.filled() == 2 && row[1] != row[0])) return;
  const TableText rest = text_.from(reader);
  std::uint64_t rows = 0;
  while (reader.next_filled(row)) ++rows;
  if (rows != size) return;
  text_ = rest;
  understood_.emplace_back("a first line with its size");
}

MatrixTable::Margins MatrixTable::margins(const Settings& keys) try {
  TableReader table(text_);
  columns_ =
      keys.has("columns") ? table.columns().find_all(keys["columns"]) : table.columns().others({});
  unused_ = table.columns().others(columns_);
  Margins margins;
  for (const std::size_t column : columns_) {
    if (table.has_header()) margins.header.push_back(table.names()[column]);
  }
  while (table.next()) {
    const auto cell = [&](std::size_t i) {
      return i < columns_.size() ? table.row()[columns_[i]] : "";
    };
    const auto value = [&](std::size_t i) { return NumberReader().read(cell(i), 0); };
    const auto is_least = [&](std::size_t at) {
      const double own = value(at).value_or(0);
      for (std::size_t i = 1; own != 0 && i < columns_.size(); ++i) {
        if (i != at && value(i).value_or(2 * own) < 2 * own) return false;
      }
      return true;
    };
    const std::size_t row = margins.left.size();
    for (std::size_t i = 0; row == 0 && i < columns_.size(); ++i) margins.top.emplace_back(cell(i));
    if (!cell(row).empty()) margins.empty_diagonal = false;
    margins.least_beside_names.push_back(is_least(row + 1));
    if (row > 0) margins.least_below_names.push_back(is_least(row));
    margins.left.emplace_back(cell(0));
  }
  margins.named_rows =
      !table.is_numeric(columns_[0]) && std::ranges::any_of(margins.left, is_place_name);
  return margins;
} catch (const InputError& error) {
  throw NotAMatrix("", error.what());
}

void MatrixTable::find_names(const Margins& margins) {
  const Names& top = margins.top;
  const std::size_t width = top.size();
  Names left = margins.left;
  Names above = margins.header;
  if (above.empty() && !text_.header && width > 2 && left.size() > 2) {
    // An empty corner may also be the start of an empty diagonal.
    const Names ids = without_first(top);
    const bool blank = is_missing(top[0]);
    const bool corner =
        blank ? (top[0].empty() && !margins.empty_diagonal) || is_numbering(ids)
              : is_place_name(top[0]) && (!margins.named_rows || width == left.size());
    first_row_is_names_ = corner && (width == left.size() || !repeated_name(ids));
    margins_agree_ = !corner && ids == without_first(left) && !repeated_name(ids);
    may_be_numbered_ = margins_agree_ && is_numbering(ids);
  }
  const bool only_above = above.empty() && !text_.header && width + 1 == left.size() &&
                          is_numbering(top) && !first_row_is_names_;
  if (only_above || first_row_is_names_) {
    first_row_is_names_ = true;
    above = top;
    left = without_first(left);
  }
  const bool has_corner = !above.empty() && !only_above &&
                          (first_row_is_names_ || above[0].empty() || width == left.size() + 1);
  const bool beside =
      margins.named_rows || has_corner || (width == left.size() + 1 && is_numbering(left));
  const std::size_t values = width - (beside ? 1 : 0);
  const bool by_name = beside && !above.empty();
  if (by_name ? values == 0 || left.size() + values < 3 : values != left.size() || values < 2) {
    throw NotAMatrix(*text_.source,
                     fmt::format("it has {} and {} of values; a matrix is square, with two or more "
                                 "of each, or has names both above and beside it",
                                 count_of(left.size(), "row"), count_of(values, "column")));
  }
  nodes_ = rows_ = static_cast<NodeId>(left.size());
  column_nodes_.resize(values);
  std::iota(column_nodes_.begin(), column_nodes_.end(), 0);
  if (beside) row_names_ = std::move(left);
  if (!above.empty()) column_names_ = beside ? without_first(above) : above;
}

void MatrixTable::match_names(const Margins& margins, MatrixOf kind) {
  const std::string& path = *text_.source;
  for (const Names* names : {&row_names_, &column_names_}) {
    if (const std::optional<std::string> name = repeated_name(*names)) {
      throw NotAMatrix(path, fmt::format("two nodes have the name {}", in_quotes(*name)));
    }
  }
  names_ = row_names_.empty() ? column_names_ : row_names_;
  if (row_names_.empty() || column_names_.empty()) return;

  // Names match in any letter case, unless that would make two of them one.
  const bool fold =
      !repeated_name(in_lower_case(row_names_)) && !repeated_name(in_lower_case(column_names_));
  NodeIds ids;
  for (const std::string& name : fold ? in_lower_case(row_names_) : row_names_) ids.add(name);
  const Names wanted = fold ? in_lower_case(column_names_) : column_names_;
  const auto& least = first_row_is_names_ ? margins.least_below_names : margins.least_beside_names;
  std::vector<NodeId> by_name;
  Names strangers;
  bool moved = wanted.size() != nodes_;
  bool on_diagonal = wanted.size() == nodes_;  // each stranger's cell is as a node's to itself
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    by_name.push_back(ids.add(wanted[i]));
    if (by_name[i] >= nodes_) strangers.push_back(column_names_[i]);
    moved = moved || (by_name[i] < nodes_ && by_name[i] != i);
    on_diagonal = on_diagonal && (least[i] || by_name[i] == i);
  }
  const std::size_t shared = wanted.size() - strangers.size();
  words_match_ = 2 * shared >= wanted.size() && std::ranges::all_of(column_names_, is_text);
  if (!strangers.empty()) {
    const std::string mismatch =
        fmt::format("column {} has no row of its own name", in_quotes(strangers[0]));
    // Among links most cells are 0, so zeros alone do not show a diagonal.
    const bool renamed =
        kind == MatrixOf::latencies ? on_diagonal : !moved && (shared == 0 || on_diagonal);
    if (renamed && moved) {
      throw NotAMatrix(path, mismatch + ", and the others are not in the order of the rows");
    }
    notes_.push_back(fmt::format("{}: {}; {}", path, mismatch,
                                 renamed ? "took the columns in the order of the rows"
                                         : "took each such column as one more node"));
    if (renamed) return;
  }
  column_nodes_ = std::move(by_name);
  names_.insert(names_.end(), strangers.begin(), strangers.end());
  nodes_ = ids.size();
}

Phrases MatrixTable::read(Notes& notes, const std::function<void(const MatrixCell&)>& visit) const {
  TableReader table(text_);
  if (first_row_is_names_) table.next();
  const std::size_t first = row_names_.empty() ? 0 : 1;
  for (NodeId row = 0; table.next(); ++row) {
    for (std::size_t i = 0; i < column_nodes_.size(); ++i) {
      const std::size_t column = columns_[first + i];
      try {
        visit({row, column_nodes_[i], table.row()[column], table.row().line, &table.numbers()});
      } catch (const InputError& error) {
        table.refuse(fmt::format("in {}, {}", table.describe(column), error.what()));
      }
    }
  }
  table.account(notes);
  notes.insert(notes.end(), notes_.begin(), notes_.end());
  Names sides;
  if (!column_names_.empty()) sides.emplace_back("above");
  if (!row_names_.empty()) sides.emplace_back("beside");
  Phrases phrases =
      understood_ + Phrases{sides.empty() ? "no names" : "names " + list_of(sides, "and")};
  if (!unused_.empty()) phrases.push_back(table.columns().describe(unused_) + " not used");
  phrases.emplace_back("diagonal not used");
  return phrases;
}

}  // namespace consensim
