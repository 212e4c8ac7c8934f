#include <algorithm>

#include <fmt/core.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/csv.hpp>
#include <consensim/core/data/tables/row_reader.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

// The line up to any {dictionary} or remark, with a letter in place of what is in quotes.
std::string outline_of(std::string_view line) {
  std::string outline;
  bool quoted = false;
  for (const char letter : line.substr(0, line.find(" # "))) {
    if (letter == '{' && !quoted) break;
    if (letter == '"') quoted = !quoted;
    outline += quoted ? 'q' : letter;
  }
  return std::string(trim(outline));
}

// Whether the line is words between blanks, and its commas all decimal: "7 21,5 23".
bool has_decimal_commas(std::string_view line) {
  int words = 0;
  bool all_numbers = true;
  for (std::string_view word; !(word = take_word(line)).empty(); ++words) {
    if (is_number(word)) continue;
    if (word.find(',') != std::string_view::npos) return false;
    all_numbers = false;
  }
  return words >= (all_numbers ? 2 : 3);
}

// Whether a space stands between two numbers, as in "1 2<tab>0.5".
bool has_spaced_numbers(std::string_view line) {
  const std::string_view first = take_word(line);
  const std::string_view gap = line.substr(0, line.find_first_not_of(" \t"));
  return gap.find('\t') == std::string_view::npos && is_number(first) && is_number(take_word(line));
}

// Most cells need no trimming, and this is the inner loop of every table.
std::string_view trim_cell(std::string_view cell) {
  const auto printable = [](char letter) { return letter > ' ' && letter <= '~'; };
  return !cell.empty() && printable(cell.front()) && printable(cell.back()) ? cell : trim(cell);
}

}  // namespace

char separator_of(std::string_view line) {
  const std::string outline = outline_of(line);
  const auto has = [&](std::string_view part) { return outline.find(part) != std::string::npos; };
  if (has("\t") && !has(",\t") && !has(";\t")) {
    return has_spaced_numbers(outline) ? any_blanks : '\t';
  }
  if (has(";")) return ';';
  if (has(",") && !has_decimal_commas(outline)) return ',';
  if (has("|")) return '|';
  return has(" ") ? any_blanks : no_separator;
}

bool is_comment(std::string_view line) {
  line = trim_cell(line);
  if (!line.starts_with('#')) return line.starts_with('%');
  return !is_formula_error(line.substr(0, line.find_first_of(" \t,;|")));
}

std::size_t TableRow::filled() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

bool RowReader::next(TableRow& row) {
  while (!rest_.empty()) {
    row.text = rest_.substr(0, rest_.find('\n'));
    row.line = ++line_;
    row.cells.clear();
    row.unescaped.clear();
    const bool comment = is_comment(row.text);
    if (!comment) split(row);
    take_line(rest_);
    if (comment || row.filled() > 0) return true;
  }
  return false;
}

void RowReader::split(TableRow& row) {
  while (true) {
    skip_padding();
    if (separator_ == any_blanks && at_cell_end()) return;
    if (row.cells.size() == limits::columns) {
      throw InputError(place_of(*source_, row.line),
                       fmt::format("it has more cells than the limit of {}", limits::columns));
    }
    if (!take_quoted_cell(row)) {
      const std::string_view cell = take_plain_cell();
      // A remark may follow the data. Elsewhere a # is part of a name.
      const std::size_t hash = cell.find('#');
      if (hash == 0 && separator_ == any_blanks && cell.size() == 1) return;
      if (hash != std::string_view::npos && hash > 0 && is_blank(cell[hash - 1]) &&
          is_number(trim(cell.substr(0, hash)))) {
        row.cells.push_back(trim(cell.substr(0, hash)));
        return;
      }
      row.cells.push_back(cell);
    }
    if (rest_.empty() || rest_.front() == '\n') return;
    rest_.remove_prefix(1);
  }
}

void RowReader::skip_padding() {
  while (rest_.starts_with(' ') || (rest_.starts_with('\t') && separator_ != '\t')) {
    rest_.remove_prefix(1);
  }
}

bool RowReader::at_cell_end() const {
  return rest_.empty() || rest_.front() == '\n' || rest_.front() == separator_ ||
         (separator_ == any_blanks && rest_.front() == '\t');
}

bool RowReader::take_quoted_cell(TableRow& row) {
  if (!rest_.starts_with('"')) return false;
  const std::string_view start = rest_;
  std::string contents;
  if (!take_quoted(rest_, contents)) {
    throw InputError(place_of(*source_, row.line), "a quote is never closed");
  }
  std::string_view cell = start.substr(1, start.size() - rest_.size() - 2);
  if (separator_ != any_blanks) skip_padding();
  if (!at_cell_end()) {  // the quotes were part of the text
    rest_ = start;
    return false;
  }
  line_ += std::ranges::count(cell, '\n');
  if (contents.size() != cell.size()) cell = row.unescaped.emplace_front(std::move(contents));
  row.cells.push_back(trim_cell(cell));
  return true;
}

std::string_view RowReader::take_plain_cell() {
  const std::string_view start = rest_;
  if (rest_.starts_with('{')) rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
  while (!at_cell_end()) rest_.remove_prefix(1);
  return trim_cell(start.substr(0, start.size() - rest_.size()));
}

}  // namespace consensim
