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

// How many columns are named 0, 1, 2 as pandas does it, if that leaves at most one for the target.
std::size_t numbered_columns(const TableRow& row) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  std::size_t count = 0;
  while (whole_number(row[first + count]) == count) ++count;
  return first + count + 1 >= row.filled() ? count : 0;
}

// Whether the first row is a header in spite of its numbers. Refuses to guess.
bool has_hidden_header(const TableText& text, const Settings& data) {
  TableReader table(text);
  if (table.has_header() || !table.next() || data.has("names")) return false;
  const TableRow& row = table.row();
  const auto is_asked_for = [&](std::string_view cell) {
    const auto names = [&](const Value& key) {
      return key.is_text() && same_name(cell, key.text());
    };
    return names(data.value()["target"]) || names(data.value()["split"]["column"]);
  };
  if (std::ranges::any_of(row.cells, is_asked_for)) return true;
  const std::size_t numbered = numbered_columns(row);
  const std::string_view last = row[row.filled() - 1];
  // A lone "y" may as well be short for "yes".
  if (numbered > 0 && last.size() > 1 && names_a_target(last)) return true;
  bool doubtful = numbered >= 3 || table.may_have_numbered_header() ||
                  (numbered > 0 && has_header_of_words(text));
  if (doubtful && row[0].empty()) return true;
  bool only_words = data["categories"].text() == "one_hot";
  for (std::size_t column = 0; column < table.width(); ++column) {
    doubtful = doubtful || (table.is_numeric(column) && is_category(row[column]));
    only_words = only_words && !table.is_numeric(column);
  }
  if (doubtful || only_words) table.refuse_doubtful_header();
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
    if (table.is_numeric(column) || !is_category(table.row()[column])) continue;
    found.push_back(
        fmt::format("{} ({})", columns.all.describe(column), in_quotes(table.row()[column])));
  }
  if (!found.empty()) table.refuse(text_among_features(found));
}

// Gives the row's features to the builder, and their numbers to `values`. Returns the first column
// that lacks a value.
std::optional<std::size_t> read_features(TableReader& table, const DataColumns& columns,
                                         DatasetBuilder& builder, std::vector<double>& values) {
  if (!builder.takes_words()) refuse_text_features(table, columns);
  std::optional<std::size_t> missing;
  values.clear();
  for (const std::size_t column : columns.features) {
    const std::string_view cell = table.row()[column];
    std::optional<double> value = table.numbers().read(cell, table.row().line);
    if (!value) value = truth_value(cell);
    if (!value && builder.takes_words() && !is_missing(cell)) {
      builder.set_word(values.size(), cell);
    } else if (!value && !table.number(column) && !missing) {
      missing = column;
    }
    if (value) builder.set(values.size(), *value);
    values.push_back(value.value_or(0));
  }
  return missing;
}

}  // namespace

Phrases read_data_table(InputFile& file, DatasetBuilder& builder, Notes& notes) {
  TableReader table(text_of_data(file));
  const DataColumns columns(table.columns(), file.keys(), builder, notes);
  Totals totals;
  std::vector<double> values;
  while (table.next()) {
    std::optional<std::size_t> missing = read_features(table, columns, builder, values);
    const std::int64_t line = table.row().line;
    const std::string_view target = columns.target ? table.row()[*columns.target] : "";
    const std::optional<double> number = table.numbers().read(target, line);
    if (!missing && !number && is_missing(target)) missing = columns.target;
    if (columns.owner) builder.set_owner(table.row()[*columns.owner]);
    if (!missing && columns.owner && is_missing(table.row()[*columns.owner]))
      missing = columns.owner;
    if (missing) {
      builder.drop_row("the value of " + columns.all.describe(*missing), line);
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
