#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

template <class Number>
std::optional<Number> parse_all(std::string_view cell) {
  Number number{};
  const auto [stop, failure] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  if (failure != std::errc() || stop != cell.data() + cell.size()) return std::nullopt;
  return number;
}

std::optional<double> comma_number(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  if (comma == std::string_view::npos || comma == 0 || comma + 1 == cell.size()) return {};
  if (!is_digit(cell[comma - 1]) || !is_digit(cell[comma + 1])) return std::nullopt;
  std::string pointed(cell);
  pointed[comma] = '.';
  return plain_number(pointed);
}

// Like "1,234", but not "0,123", "1,23" or "1234,567".
bool could_be_thousands(std::string_view cell) {
  cell.remove_prefix(cell.find_first_of("0123456789"));
  const std::size_t comma = cell.find(',');
  return comma <= 3 && cell.front() != '0' && cell.size() == comma + 4 &&
         whole_number(cell.substr(comma + 1));
}

}  // namespace

std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  return line;
}

std::string_view take_word(std::string_view& rest) {
  const auto start = std::find_if_not(rest.begin(), rest.end(), is_blank);
  const auto end = std::find_if(start, rest.end(), is_blank);
  rest = {end, rest.end()};
  return {start, end};
}

bool is_among(std::string_view name, std::string_view names) {
  while (!names.empty()) {
    if (same_name(name, take_word(names))) return true;
  }
  return false;
}

bool is_missing(std::string_view cell) {
  return cell.empty() || is_among(cell, "? NA N/A #N/A <NA> NaN -NaN null");
}

bool is_formula_error(std::string_view cell) {
  return cell.starts_with('#') && is_among(cell, "#N/A #DIV/0! #VALUE! #NUM! #REF! #NAME? #NULL!");
}

std::optional<std::uint64_t> whole_number(std::string_view cell) {
  return parse_all<std::uint64_t>(cell);
}

std::optional<double> plain_number(std::string_view cell) {
  constexpr std::string_view minus_sign = "\u2212";
  const bool minus = cell.starts_with(minus_sign);
  if (minus || cell.starts_with('+')) {
    cell.remove_prefix(minus ? minus_sign.size() : 1);
    if (cell.starts_with('-')) return std::nullopt;
  }
  const std::optional<double> number = parse_all<double>(cell);
  if (!number || !std::isfinite(*number)) return std::nullopt;
  return minus ? -*number : *number;
}

bool is_number(std::string_view cell) { return plain_number(cell) || comma_number(cell); }

std::optional<double> truth_value(std::string_view cell) {
  if (same_name(cell, "true")) return 1;
  return same_name(cell, "false") ? std::optional(0.0) : std::nullopt;
}

bool is_text(std::string_view cell) { return !is_number(cell) && !is_missing(cell); }

std::string not_a_number(std::string_view cell) {
  const bool grouped = !cell.empty() && is_digit(cell.front()) && is_digit(cell.back()) &&
                       cell.find_first_of(", '\u00a0\u202f") != std::string_view::npos;
  return in_quotes(cell) + " is not a finite number" +
         (grouped ? "; write thousands without a mark" : "");
}

std::optional<double> NumberReader::read(std::string_view cell, std::int64_t line) {
  if (const std::optional<double> number = plain_number(cell)) {
    if (!point_ && cell.find('.') != std::string_view::npos) point_ = {std::string(cell), line};
    return number;
  }
  const std::optional<double> number = comma_number(cell);
  if (number) {
    if (!comma_) comma_ = {std::string(cell), line};
    comma_is_decimal_ = comma_is_decimal_ || !could_be_thousands(cell);
  }
  return number;
}

void NumberReader::finish(const std::string& source) const {
  if (!is_ambiguous()) return;
  const std::string doubt =
      point_ ? fmt::format("line {} has {}, so one of the two marks may separate thousands",
                           point_->line, in_quotes(point_->cell))
             : "the comma could mark decimals or thousands";
  throw InputError(place_of(source, comma_->line),
                   fmt::format("{} is ambiguous: {}; write decimals with a point, and thousands "
                               "without a mark",
                               in_quotes(comma_->cell), doubt));
}

}  // namespace consensim
