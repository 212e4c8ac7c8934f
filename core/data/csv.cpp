#include <algorithm>
#include <istream>

#include <fmt/format.h>

#include <consensim/core/data/csv.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/error.hpp>

namespace consensim {
namespace {

// Looking past apostrophes guards guarded text again, so that the guard can always be undone.
bool needs_guard(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first;
}

}  // namespace

CsvReader::CsvReader(std::istream& in, std::string source) : in_(&in), source_(std::move(source)) {}

std::string CsvReader::place() const { return place_of(source_, line_); }

bool CsvReader::read_record() {
  if (!std::getline(*in_, record_)) return false;
  line_ = ++lines_read_;
  // An odd number of quotes means that the line ends inside a cell.
  auto quotes = std::ranges::count(record_, '"');
  for (std::string more; quotes % 2 != 0 && std::getline(*in_, more); ++lines_read_) {
    quotes += std::ranges::count(more, '"');
    record_.append(1, '\n').append(more);
  }
  if (record_.ends_with('\r')) record_.pop_back();
  return true;
}

std::string_view CsvReader::take_cell(std::string_view& rest) {
  if (rest.starts_with('"')) {
    const std::size_t start = unquoted_.size();
    if (!take_quoted(rest, unquoted_)) throw InputError(place(), "a quote is never closed");
    return std::string_view(unquoted_).substr(start);
  }
  const auto end = std::ranges::find_if(rest, [](char c) { return c == ',' || c == '"'; });
  const std::string_view cell(rest.begin(), end);
  rest.remove_prefix(cell.size());
  return cell;
}

bool CsvReader::next() {
  if (!read_record()) return false;
  const std::size_t width = cells_.size();
  cells_.clear();
  unquoted_.clear();
  unquoted_.reserve(record_.size());  // cells point into it, so it must not move
  for (std::string_view rest = record_;; rest.remove_prefix(1)) {
    cells_.push_back(take_cell(rest));
    if (rest.empty()) break;
    if (rest.front() != ',') throw InputError(place(), "a quote is in the middle of a cell");
  }
  if (width != 0 && cells_.size() != width) {
    throw InputError(place(), fmt::format("it has {}, but the first line has {}",
                                          count_of(cells_.size(), "cell"), width));
  }
  return true;
}

std::string csv_text(std::string_view text) {
  // Some spreadsheets also split at semicolons and tabs, and a formula could follow one.
  const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  std::string cell = quoted ? "\"" : "";
  if (needs_guard(text)) cell += '\'';
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  if (quoted) cell += '"';
  return cell;
}

std::string_view text_of_cell(std::string_view cell) {
  return cell.starts_with('\'') && needs_guard(cell) ? cell.substr(1) : cell;
}

bool take_quoted(std::string_view& rest, std::string& contents) {
  while (true) {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) return false;
    contents += rest.substr(1, close - 1);
    rest.remove_prefix(close + 1);
    if (!rest.starts_with('"')) return true;
    contents += '"';
  }
}

}  // namespace consensim
