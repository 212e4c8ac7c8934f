// The targets of a data set in a file of their own: an array, or a column of a table.
#include <fmt/format.h>

#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table.hpp>

namespace consensim {
namespace {

// Above labels that are words, a header shows by not being one of them. Above numbers, pandas
// writes a 0, which only the count of rows could tell from a label.
bool has_header_of_words(const TableText& text) {
  RowReader reader = text.rows();
  TableRow top;
  TableRow row;
  if (!reader.next_filled(top) || !is_text(top.cells.back())) return false;
  int rows = 0;
  for (; reader.next_filled(row); ++rows) {
    if (row.cells.back() == top.cells.back()) return false;
  }
  return rows > 2;
}

std::size_t column_of_labels(const TableReader& table, const Settings& keys) {
  if (keys.has("columns")) {
    const std::vector<std::size_t> chosen = table.columns().find_all(keys["columns"]);
    if (chosen.size() != 1) keys["columns"].refuse("the labels are one column");
    return chosen[0];
  }
  const bool indexed = table.width() == 2 && table.has_header() && table.names()[0].empty();
  if (table.width() == 1 || indexed) return table.width() - 1;
  throw InputError(keys["path"].text(),
                   fmt::format(R"(it has {} columns, but labels are one; choose it with "labels": )"
                               R"({{"path": ..., "columns": [{}]}})",
                               table.width(), table.width() - 1));
}

}  // namespace

Parameter labels_parameter() {
  using namespace types;
  const Type table = object(with_table_keys({parameter("path", path(), "The file.")},
                                            "The one column that has the labels."));
  return parameter("labels", either({path(), table}),
                   "A second file, with a target for each row: an IDX or .npy array, or a column.")
      .optional();
}

LabelFile read_label_file(const Settings& labels, Notes& notes) {
  const Value given =
      labels.value().is_text() ? Value(Value::Object{{"path", labels.value()}}) : labels.value();
  InputFile file(Settings(given, labels.place()));
  TableText text(file);
  // Words in a label are no columns.
  if (text.separator == any_blanks && !text.separator_is_known && !file.keys().has("columns")) {
    const TableReader table(text);
    if (!table.is_numeric(table.width() - 1)) text.separator = no_separator;
  }
  if (!text.header && has_header_of_words(text)) text.header = true;
  TableReader table(text);
  const std::size_t column = column_of_labels(table, file.keys());
  LabelFile read{file.path()};
  while (table.next()) {
    const std::string_view cell = table.row()[column];
    read.labels.push_back({std::string(cell), table.numbers().read(cell, table.row().line)});
  }
  Phrases understood = Phrases{count_of(read.labels.size(), "label")} + table.account(notes);
  if (table.width() > 1) understood.push_back("in " + table.describe(column));
  file.note_reading(understood, notes);
  return read;
}

}  // namespace consensim
