// The targets of a data set in a file of their own: a column, or a column for each class.
#include <fmt/format.h>

#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table.hpp>

namespace consensim {
namespace {

std::vector<std::size_t> columns_of_labels(const TableReader& table, const Settings& keys) {
  if (keys.has("columns")) {
    const std::vector<std::size_t> chosen = table.columns().find_all(keys["columns"]);
    if (chosen.size() != 1) keys["columns"].refuse("the labels are one column");
    return chosen;
  }
  const bool indexed = table.width() > 1 && table.has_header() && table.names()[0].empty();
  return table.columns().others(indexed ? std::vector<std::size_t>{0} : std::vector<std::size_t>{});
}

// The name or the number of the row's one column that has a 1, if all others have 0.
std::optional<std::string> hot_class(const TableReader& table,
                                     const std::vector<std::size_t>& columns) {
  std::optional<std::string> found;
  for (const std::size_t column : columns) {
    const std::string_view cell = table.row()[column];
    const double value = plain_number(cell).value_or(truth_value(cell).value_or(-1));
    if (value == 0) continue;
    if (value != 1 || found) return std::nullopt;
    found = table.has_header() ? table.names()[column] : std::to_string(column);
  }
  return found;
}

}  // namespace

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

Parameter labels_parameter() {
  using namespace types;
  const Type table = object(with_table_keys(
      {parameter("path", path(), "The file; that of the features if left out.").optional()},
      "The one column that has the labels."));
  return parameter(
             "labels", either({path(), table}),
             "A second file, with a target for each row: a column, an array, or one-hot rows.")
      .optional();
}

LabelFile read_label_file(const Settings& data, Targets targets, Notes& notes) {
  const Settings labels = data["labels"];
  Value given =
      labels.value().is_text() ? Value(Value::Object{{"path", labels.value()}}) : labels.value();
  if (given.find("path") == nullptr) {
    if (!labels.has("variable")) labels.refuse(R"(give a "path" or a "variable")");
    given.set("path", data["path"].value());
  }
  InputFile file(Settings(given, labels.place()));
  TableText text(file);
  // Words in a label are no columns.
  if (text.separator == any_blanks && !text.separator_is_known && !file.keys().has("columns")) {
    const TableReader table(text);
    if (!table.is_numeric(table.width() - 1)) text.separator = no_separator;
  }
  if (!text.header && has_header_of_words(text)) text.header = true;
  TableReader table(text);
  const std::vector<std::size_t> columns = columns_of_labels(table, file.keys());
  LabelFile read{file.path()};
  while (table.next()) {
    std::optional<std::string> label(table.row()[columns[0]]);
    if (columns.size() > 1) label = hot_class(table, columns);
    if (!label || (columns.size() > 1 && targets == Targets::numbers)) {
      table.refuse(fmt::format(
          R"(it has {} columns, but labels are one, or for classes a 1 among zeros; if one column )"
          R"(has them, choose it as in "labels": {{"path": ..., "columns": [{}]}})",
          table.width(), table.width() - 1));
    }
    read.labels.push_back({*label, table.numbers().read(*label, table.row().line)});
  }
  Phrases understood = Phrases{count_of(read.labels.size(), "label")} + table.account(notes);
  if (table.width() > 1) {
    understood.push_back((columns.size() > 1 ? "one-hot in " : "in ") +
                         table.columns().describe(columns));
  }
  file.note_reading(understood, notes);
  return read;
}

}  // namespace consensim
