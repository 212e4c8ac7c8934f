#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/formats/ping.hpp>
#include <consensim/core/data/formats/samples.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/amounts.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/data/tables/totals.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

std::vector<double> one_way_delays(const PingLog& log, const InputFile& file, Notes& notes) {
  std::vector<double> delays = log.round_trips;
  for (double& delay : delays) delay /= 2;
  notes.push_back(fmt::format("{}: halved {} of ping to get one-way delays", file.path(),
                              count_of(delays.size(), "round trip")));
  if (log.bounds > 0) {
    notes.push_back(fmt::format("{}: took {} like \"<1ms\" as half of the bound", file.path(),
                                count_of(log.bounds, "time")));
  }
  file.note_reading({"output of ping", count_of(delays.size(), "round trip"),
                     fmt::format("{} and {} left out", count_of(log.duplicates, "duplicate"),
                                 count_of(log.other_lines, "other line"))},
                    notes);
  return delays;
}

bool has_only_words(const TableRow& row) {
  const auto is_mark = [](std::string_view cell) { return !cell.empty() && is_missing(cell); };
  return std::ranges::none_of(row.text, is_digit) && std::ranges::none_of(row.cells, is_mark);
}

// Whether lines that look like two cells are one value: "12 ms" is, and "12,5" is if a line without
// a comma, such as the header, says so.
bool has_split_values(const TableText& text, Notes& notes) {
  const TableReader table(text);
  // A header of one name is no header of two columns.
  if (table.width() != 2 || (table.has_header() && !table.names()[1].empty())) return false;
  if (table.separator() == any_blanks) return table.is_numeric(0) && !table.is_numeric(1);
  if (table.separator() != ',' || !table.is_numeric(0)) return false;
  for (std::string_view rest = text.text; !rest.empty();) {
    const std::string_view line = trim(take_line(rest));
    if (line.empty() || is_comment(line) || line.find(',') != std::string::npos) continue;
    notes.push_back(*text.source + ": took its commas as decimal marks");
    return true;
  }
  throw InputError(*text.source,
                   R"(its commas are ambiguous; set "separator": "none" if they mark decimals, or )"
                   R"(set "column" if they separate columns)");
}

// The only column of numbers, where the others hold names or pandas' index.
std::optional<std::size_t> only_numbers(const TableText& text) {
  TableReader table(text, {.is_header = has_only_words});
  if (!table.has_header() && table.width() > 2) return std::nullopt;
  std::vector<bool> has_digits(table.width());
  for (std::size_t rows = 0; rows < sample_rows && table.next(); ++rows) {
    for (std::size_t column = 0; column < table.width(); ++column) {
      const std::string_view cell = table.row()[column];
      if (is_number(cell) || (!cell.empty() && is_digit(cell[0]))) has_digits[column] = true;
    }
  }
  if (table.has_header() && table.names()[0].empty()) has_digits[0] = false;
  if (std::ranges::count(has_digits, true) != 1) return std::nullopt;
  return std::ranges::find(has_digits, true) - has_digits.begin();
}

std::size_t choose_column(const TableReader& table, const TableText& text, const Settings& law) {
  if (law.has("column")) {
    refuse_keys(law, "columns", "give it or \"column\"");
    return table.columns().find(law["column"]);
  }
  if (law.has("columns")) {
    if (law["columns"].items().size() != 1) law["columns"].refuse("the values are one column");
    return table.columns().find(law["columns"].items()[0]);
  }
  if (table.width() == 1) return 0;
  if (const std::optional<std::size_t> column = only_numbers(text)) return *column;
  throw InputError(
      *text.source,
      fmt::format(
          "it is not the output of ping, and has {} columns; choose one with \"column\": {}",
          table.width(), table.has_header() ? list_of(table.names()) : "an index from 0"));
}

std::vector<double> read_column(TableText text, const InputFile& file, const AmountReader& amounts,
                                Notes& notes) {
  const Settings& law = file.keys();
  const bool chosen = law.has("column") || law.has("columns") || text.separator_is_known;
  text =
      !chosen && has_split_values(text, notes) ? text.with(no_separator) : split_for_numbers(text);
  TableReader table(text, {.is_header = has_only_words});
  const std::size_t column = choose_column(table, text, law);
  std::vector<double> values;
  std::int64_t missing = 0;
  Totals totals;
  while (table.next()) {
    const std::string_view cell = table.row()[column];
    try {
      const std::optional<double> value = amounts.read(cell, table.numbers(), table.row().line);
      if (value) values.push_back(*value);
      if (value) totals.add_row({&*value, 1});
      missing += value ? 0 : 1;
    } catch (const InputError& error) {
      table.refuse(error.what());
    }
  }
  const auto note = [&](const std::string& what) { notes.push_back(file.path() + ": " + what); };
  if (values.empty()) throw InputError(file.path(), "it has no values");
  if (missing > 0) note("skipped " + count_of(missing, "missing value"));
  if (table.may_have_numbered_header()) {
    note(R"(its first row counts as a value; if it is pandas' header, set "header": true)");
  }
  if (totals.last_row_is_their_sum()) table.note_totals(notes);
  Phrases understood = Phrases{"table"} + table.account(notes);
  understood.push_back(fmt::format("{} in {}{}", count_of(values.size(), "value"),
                                   table.describe(column),
                                   table.width() > 1 ? fmt::format(" of {}", table.width()) : ""));
  file.note_reading(understood, notes);
  return values;
}

}  // namespace

std::vector<double> read_samples(const Settings& law, Quantity quantity, Notes& notes) {
  constexpr double millisecond = 1e6;
  const AmountReader amounts(law, quantity);
  InputFile file(law);
  const TableText text(file);
  const PingLog log = read_ping(text);
  if (log.round_trips.empty()) return read_column(text, file, amounts, notes);
  if (quantity != Quantity::duration) law["path"].refuse("the output of ping gives durations");
  refuse_keys(law, "column columns separator header", "the output of ping has no columns");
  if (amounts.unit().value_or(millisecond) != millisecond) {
    law["unit"].refuse("the output of ping is in ms");
  }
  return one_way_delays(log, file, notes);
}

}  // namespace consensim
