// Data sets in CSV or TSV.
#include <algorithm>

#include <fmt/core.h>

#include <consensim/core/data/data_file.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

struct Columns {
  std::vector<std::size_t> features;
  std::optional<std::size_t> target;
};

// pandas names unnamed columns 0, 1, 2 and so on.
bool numbers_columns(const TableRow& row) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  std::size_t count = 0;
  while (whole_number(row[first + count]) == count) ++count;
  return count >= 3 && first + count + 1 >= row.filled();
}

// Whether the first row is a header in spite of its numbers. Refuses to guess.
bool has_hidden_header(TableReader& table, const Settings& data) {
  if (table.has_header() || !table.next()) return false;
  const TableRow& row = table.row();
  const auto is_target = [&](std::string_view cell) {
    return same_name(cell, data["target"].text());
  };
  if (data.value()["target"].is_text() && std::ranges::any_of(row.cells, is_target)) return true;
  bool doubtful = numbers_columns(row);
  if (doubtful && row[0].empty()) return true;
  for (std::size_t column = 0; column < table.width(); ++column) {
    doubtful = doubtful || (table.is_numeric(column) && is_text(row[column]));
  }
  if (!doubtful) return false;
  table.refuse(
      fmt::format("{} is ambiguous: it could be the header or a row; correct it, or set "
                  "\"header\" to true or false",
                  in_quotes(row.text)));
}

TableHints hints_for(std::string_view text, const Settings& data) {
  TableHints hints;
  if (data.has("format") && data["format"].text() == "tsv") hints.separator = '\t';
  if (data.has("header")) {
    hints.header = data["header"].flag();
  } else if (TableReader table(text, data["path"].text(), hints); has_hidden_header(table, data)) {
    hints.header = true;
  }
  return hints;
}

Columns choose_columns(const TableReader& table, const Settings& data, bool has_target,
                       Notes& notes) {
  const std::string& path = data["path"].text();
  std::vector<bool> ignored(table.width());
  for (const Settings& column : data["ignore"].items()) ignored[table.find_column(column)] = true;
  Columns columns;
  if (has_target) {
    columns.target = data.has("target") ? table.find_column(data["target"]) : table.width() - 1;
    if (ignored[*columns.target]) {
      data["ignore"].refuse(fmt::format("{} is the target; choose another with \"target\"",
                                        table.describe(*columns.target)));
    }
  } else if (data.has("target")) {
    data["target"].refuse("this problem has no target; list the column under \"ignore\"");
  }
  for (std::size_t column = 0; column < table.width(); ++column) {
    if (ignored[column] || column == columns.target) continue;
    const std::string name = table.names().empty() ? "unnamed" : table.names()[column];
    if (column == 0 && (name.empty() || name == "Unnamed: 0")) {
      notes.push_back(path + ": left out the first column, which has no name, as row labels");
      continue;
    }
    if (is_among(name, "id index") && table.is_numeric(column)) {
      notes.push_back(fmt::format("{}: {} is used as a feature; \"ignore\" leaves it out", path,
                                  table.describe(column)));
    }
    columns.features.push_back(column);
  }
  return columns;
}

// Names all the columns of text in the row at once, to save the user a try for each.
void refuse_text_features(const TableReader& table, const Columns& columns) {
  std::vector<std::string> found;
  for (const std::size_t column : columns.features) {
    if (table.is_numeric(column) || !is_text(table.row()[column])) continue;
    found.push_back(fmt::format("{} ({})", table.describe(column), in_quotes(table.row()[column])));
  }
  if (found.empty()) return;
  table.refuse(
      fmt::format("features must be numbers, but there is text in {}; list such columns "
                  "under \"ignore\", name one as the \"target\", or write them as plain "
                  "numbers",
                  list_of(found, "and")));
}

}  // namespace

void read_data_table(std::string_view text, const Settings& data, DatasetBuilder& builder,
                     Notes& notes) {
  TableReader table(text, data["path"].text(), hints_for(text, data));
  const Columns columns = choose_columns(table, data, builder.wants_targets(), notes);
  builder.start(columns.features.size(), table.describe(columns.target.value_or(0)));
  while (table.next()) {
    refuse_text_features(table, columns);
    std::optional<std::size_t> missing;
    std::size_t feature = 0;
    for (const std::size_t column : columns.features) {
      const std::optional<double> value = table.number(column);
      if (!value && !missing) missing = column;
      builder.set(feature++, value.value_or(0));
    }
    const std::int64_t line = table.row().line;
    const std::string_view target = columns.target ? table.row()[*columns.target] : "";
    const std::optional<double> number = table.numbers().read(target, line);
    if (!missing && !number && is_missing(target)) missing = columns.target;
    if (missing) {
      builder.drop_row("the value of " + table.describe(*missing), line);
    } else {
      builder.add_row(target, number, line);
    }
  }
  table.note_skipped(notes);
}

}  // namespace consensim
