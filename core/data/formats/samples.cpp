#include <algorithm>

#include <fmt/core.h>

#include <consensim/core/data/formats/samples.hpp>
#include <consensim/core/data/tables/amounts.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

constexpr double millisecond = 1e6;

struct Reply {
  std::string_view milliseconds;
  bool is_bound;  // Windows writes "time<1ms"
};

// Finds "time=12.3 ms". In another language the word differs, but the line has a TTL.
std::optional<Reply> reply_in(std::string_view line) {
  if (line.find_first_of("=<") == std::string_view::npos) return std::nullopt;
  const bool has_ttl = lower_case(line).find("ttl=") != std::string::npos;
  for (std::size_t sign = 0; (sign = line.find_first_of("=<", sign)) != std::string_view::npos;) {
    const std::string_view after = line.substr(++sign);
    const std::string_view number = after.substr(0, after.find_first_not_of("0123456789.,"));
    std::string_view rest = after.substr(number.size());
    if (!is_number(number) || !same_name(take_word(rest).substr(0, 2), "ms")) continue;
    if ((sign > 4 && same_name(line.substr(sign - 5, 4), "time")) || has_ttl) {
      return Reply{number, line[sign - 1] == '<'};
    }
  }
  return std::nullopt;
}

// Half of each round trip, or nothing if this is not the output of ping.
std::vector<double> read_ping(std::string_view text, const std::string& path, Notes& notes) {
  std::vector<double> delays;
  std::int64_t bounds = 0;
  NumberReader numbers;
  for (std::int64_t number = 1; !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    const std::optional<Reply> reply = reply_in(line);
    if (!reply || is_comment(line) || line.find("DUP!") != std::string_view::npos) continue;
    const double round_trip = *numbers.read(reply->milliseconds, number) * millisecond;
    if (round_to_time(round_trip) == never) {
      throw InputError(place_of(path, number), "the time is longer than the clock's 292 years");
    }
    delays.push_back(round_trip / (reply->is_bound ? 4 : 2));
    bounds += reply->is_bound ? 1 : 0;
  }
  numbers.finish(path);
  if (delays.empty()) return delays;
  notes.push_back(fmt::format("{}: halved {} of ping to get one-way delays", path,
                              count_of(delays.size(), "round trip")));
  if (bounds > 0) {
    notes.push_back(fmt::format("{}: took {} like \"<1ms\" as half of the bound", path,
                                count_of(bounds, "time")));
  }
  return delays;
}

bool has_no_digit(const TableRow& row) {
  return std::ranges::none_of(row.text, is_digit) && !is_missing(row[0]);
}

// Whether lines that look like two cells are one value: "12 ms" is, and "12,5" is if a line without
// a comma, such as the header, says so.
bool has_split_values(std::string_view text, const std::string& path, Notes& notes) {
  const TableReader table(text, path);
  if (table.width() != 2 || table.has_header()) return false;
  if (table.separator() == any_blanks) return table.is_numeric(0) && !table.is_numeric(1);
  if (table.separator() != ',') return false;
  while (!text.empty()) {
    const std::string_view line = trim(take_line(text));
    if (line.empty() || is_comment(line) || line.find(',') != std::string::npos) continue;
    notes.push_back(path + ": took its commas as decimal marks");
    return true;
  }
  throw InputError(path,
                   "its commas are ambiguous; write decimals with a point, or set \"column\" if "
                   "they separate columns");
}

std::size_t choose_column(const TableReader& table, const Settings& law) {
  if (law.has("column")) return table.find_column(law["column"]);
  if (table.width() == 1) return 0;
  throw InputError(
      law["path"].text(),
      fmt::format(
          "it is not the output of ping, and has {} columns; choose one with \"column\": {}",
          table.width(), table.has_header() ? list_of(table.names()) : "an index from 0"));
}

std::vector<double> read_column(std::string_view text, const Settings& law,
                                const AmountReader& amounts, Notes& notes) {
  const std::string& path = law["path"].text();
  TableHints hints{.is_header = has_no_digit};
  if (!law.has("column") && has_split_values(text, path, notes)) hints.separator = no_separator;
  TableReader table(text, path, hints);
  const std::size_t column = choose_column(table, law);
  std::vector<double> values;
  std::int64_t missing = 0;
  while (table.next()) {
    const std::string_view cell = table.row()[column];
    try {
      const std::optional<double> value = amounts.read(cell, table.numbers(), table.row().line);
      if (value) values.push_back(*value);
      missing += value ? 0 : 1;
    } catch (const InputError& error) {
      table.refuse(error.what());
    }
  }
  if (values.empty()) throw InputError(path, "it has no values");
  table.note_skipped(notes);
  if (missing > 0) {
    notes.push_back(fmt::format("{}: skipped {}", path, count_of(missing, "missing value")));
  }
  return values;
}

}  // namespace

std::vector<double> read_samples(const Settings& law, Quantity quantity, Notes& notes) {
  const AmountReader amounts(law, quantity);
  const std::string& path = law["path"].text();
  const std::string text = read_text(path);
  std::vector<double> delays = read_ping(text, path, notes);
  if (delays.empty()) return read_column(text, law, amounts, notes);
  if (quantity != Quantity::duration) law["path"].refuse("the output of ping gives durations");
  if (law.has("column")) law["column"].refuse("the output of ping has no columns");
  if (amounts.unit().value_or(millisecond) != millisecond) {
    law["unit"].refuse("the output of ping is in ms");
  }
  return delays;
}

}  // namespace consensim
