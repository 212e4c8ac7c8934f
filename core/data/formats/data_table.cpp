// Data sets in CSV, TSV or Markdown.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/formats/data_columns.hpp>
#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/data/tables/totals.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

// Three or more columns named 0, 1, 2, and perhaps one more for the target.
bool starts_with_numbering(const TableRow& row) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  std::size_t count = 0;
  while (whole_number(row[first + count]) == count) ++count;
  return count >= 3 && first + count + 1 >= row.filled();
}

// Whether the first row is a header in spite of its numbers. Refuses to guess.
bool has_hidden_header(const TableText& text, const Settings& data) {
  TableReader table(text);
  if (table.has_header() || !table.next()) return false;
  const TableRow& row = table.row();
  const auto is_target = [&](std::string_view cell) {
    return same_name(cell, data["target"].text());
  };
  if (data.value()["target"].is_text() && std::ranges::any_of(row.cells, is_target)) return true;
  bool doubtful = starts_with_numbering(row) || table.may_have_numbered_header();
  if (doubtful && row[0].empty()) return true;
  for (std::size_t column = 0; column < table.width(); ++column) {
    doubtful = doubtful || (table.is_numeric(column) && is_text(row[column]));
  }
  if (doubtful) table.refuse_doubtful_header();
  return false;
}

TableText text_of_data(InputFile& file) {
  const Settings& data = file.keys();
  TableText text(file);
  if (data.value()["format"] == Value("tsv") && !text.separator_is_known) {
    text.separator = '\t';
  } else {
    text = split_for_numbers(text);
  }
  if (!text.header && has_hidden_header(text, data)) text.header = true;
  return text;
}

// Names all the columns of text in the row at once, to save the user a try for each.
void refuse_text_features(const TableReader& table, const DataColumns& columns) {
  std::vector<std::string> found;
  for (const std::size_t column : columns.features) {
    if (table.is_numeric(column) || !is_text(table.row()[column])) continue;
    found.push_back(fmt::format("{} ({})", table.describe(column), in_quotes(table.row()[column])));
  }
  if (!found.empty()) table.refuse(text_among_features(found));
}

}  // namespace

Phrases read_data_table(InputFile& file, DatasetBuilder& builder, Notes& notes) {
  TableReader table(text_of_data(file));
  const DataColumns columns(table.columns(), file.keys(), builder, notes);
  Totals totals;
  std::vector<double> values;
  while (table.next()) {
    refuse_text_features(table, columns);
    std::optional<std::size_t> missing;
    values.clear();
    for (const std::size_t column : columns.features) {
      const std::optional<double> value = table.number(column);
      if (!value && !missing) missing = column;
      values.push_back(value.value_or(0));
    }
    builder.set(values);
    const std::int64_t line = table.row().line;
    const std::string_view target = columns.target ? table.row()[*columns.target] : "";
    const std::optional<double> number = table.numbers().read(target, line);
    if (!missing && !number && is_missing(target)) missing = columns.target;
    if (missing) {
      builder.drop_row("the value of " + table.describe(*missing), line);
    } else {
      builder.add_row(target, number, line);
    }
    values.push_back(number.value_or(0));
    totals.add_row(values);
  }
  if (totals.last_row_is_their_sum()) table.note_totals(notes);
  return Phrases{"table"} + table.account(notes) + columns.understood;
}

}  // namespace consensim
