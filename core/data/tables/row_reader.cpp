#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/csv.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/row_reader.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

// Most cells need no trimming, and this is the inner loop of every table.
std::string_view trim_cell(std::string_view cell) {
  const auto printable = [](char letter) { return letter > ' ' && letter <= '~'; };
  return !cell.empty() && printable(cell.front()) && printable(cell.back()) ? cell : trim(cell);
}

// Takes off the bars around a row, and the marks of bold text and code.
void remove_markdown(TableRow& row) {
  if (trim(row.text).starts_with('|')) {
    row.cells.erase(row.cells.begin());
    if (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  }
  for (std::string_view& cell : row.cells) {
    for (const std::string_view mark : {"**", "`"}) {
      if (cell.size() <= 2 * mark.size() || !cell.starts_with(mark) || !cell.ends_with(mark)) {
        continue;
      }
      cell = cell.substr(mark.size(), cell.size() - 2 * mark.size());
    }
  }
}

}  // namespace

Arrow find_arrow(std::string_view text) {
  constexpr auto shapes =
      std::to_array<std::string_view>({"<-->", "<->", "<=>", "-->", "<--", "---", "->", "=>", "<-",
                                       "--", "\u2192", "\u2190", "\u2194"});
  for (std::size_t start = 0; start < text.size(); ++start) {
    if (std::string_view("<-=\xe2").find(text[start]) == std::string_view::npos) continue;
    for (const std::string_view shape : shapes) {
      if (text.substr(start).starts_with(shape)) return {start, shape.size()};
    }
  }
  return {};
}

std::size_t tuple_size(std::string_view text) {
  if (!text.starts_with('(')) return 0;
  // The bound keeps a line of brackets that are never closed from taking quadratic time.
  text = text.substr(0, 200);
  int depth = 0;
  for (std::size_t i = 0; i < text.size() && text[i] != '\n'; ++i) {
    depth += text[i] == '(' ? 1 : (text[i] == ')' ? -1 : 0);
    if (depth == 0) return i + 1;
  }
  return 0;
}

bool is_rule(std::string_view line) {
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  return line.find_first_not_of(" \t|+-=:") == std::string_view::npos && (has("|") || has("+")) &&
         (has("--") || has("==") || has(":-") || has("-:"));
}

bool is_comment(std::string_view line) {
  line = trim_cell(line);
  if (!line.starts_with('#')) return line.starts_with('%') || line.starts_with("```");
  return !is_formula_error(line.substr(0, line.find_first_of(" \t,;|")));
}

std::size_t TableRow::filled() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

RowReader::RowReader(std::string_view text, const std::string& source, char separator,
                     std::int64_t lines_above)
    : rest_(text),
      source_(&source),
      markdown_(separator == markdown_bars),
      separator_(markdown_ ? '|' : separator),
      line_(lines_above) {}

bool RowReader::next(TableRow& row) {
  while (!rest_.empty()) {
    row.text = rest_.substr(0, rest_.find('\n'));
    row.line = ++line_;
    row.cells.clear();
    row.unescaped.clear();
    const bool comment = is_comment(row.text);
    if (!comment && !(markdown_ && is_rule(row.text))) split(row);
    if (markdown_ && !row.cells.empty()) remove_markdown(row);
    if (separator_ == any_blanks && !row.cells.empty() && row.cells.back().ends_with(';'))
      row.cells.back().remove_suffix(1);
    take_line(rest_);
    if (comment || row.filled() > 0) return true;
  }
  return false;
}

bool RowReader::next_filled(TableRow& row) {
  while (next(row)) {
    if (!row.cells.empty()) return true;
  }
  return false;
}

void RowReader::split_at_arrows(TableRow& row) const {
  std::string_view rest = trim(row.text.substr(0, row.text.find(" # ")));
  if (rest.ends_with(';')) rest.remove_suffix(1);
  const auto add = [&](std::string_view cell) {
    cell = trim(cell);
    const bool quoted = cell.size() > 1 && cell.front() == '"' && cell.back() == '"';
    row.cells.push_back(quoted ? cell.substr(1, cell.size() - 2) : cell);
  };
  for (Arrow arrow; row.cells.size() < limits::columns && (arrow = find_arrow(rest)).size > 0;) {
    add(rest.substr(0, arrow.start));
    add(rest.substr(arrow.start, arrow.size));
    rest.remove_prefix(arrow.start + arrow.size);
  }
  // A value may follow the last name.
  const std::size_t mark = rest.find_last_of(",:=\t");
  const bool has_value = mark != std::string_view::npos && is_number(trim(rest.substr(mark + 1))) &&
                         !trim(rest.substr(0, mark)).empty();
  add(rest.substr(0, has_value ? mark : rest.size()));
  if (has_value) add(rest.substr(mark + 1));
}

void RowReader::split(TableRow& row) {
  if (separator_ == arrows) return split_at_arrows(row);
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
  if (rest_.starts_with('(')) rest_.remove_prefix(tuple_size(rest_));
  while (!at_cell_end()) rest_.remove_prefix(1);
  return trim_cell(start.substr(0, start.size() - rest_.size()));
}

}  // namespace consensim
