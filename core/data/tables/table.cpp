// The rows of a table, and the account of what was passed over.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

bool names_totals(std::string_view cell) {
  if (cell.size() < 3 || cell.size() > 12 || is_digit(cell.front())) return false;
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return same_name(cell, "grand total") ||
         is_among(cell, "total totals sum mean average summe gesamt totale");
}

// Lists of links that were edited by hand mix the two.
bool has_space_for_tab(const TableRow& row) {
  if (row[0].find(' ') == std::string::npos && row[1].find(' ') == std::string::npos) return false;
  std::string_view words = row.text;
  const std::string_view first = take_word(words);
  return row.filled() == 1 || (is_number(first) && is_number(take_word(words)));
}

std::string how_to_skip_last(const TableText& text) {
  const std::string first =
      text.lines_above > 0 ? fmt::format("\"first\": {}, ", text.lines_above) : "";
  return fmt::format(R"(set "skip": {{{}"last": {}}})", first, text.lines_below + 1);
}

}  // namespace

bool TableReader::next() {
  while (reader_.next(row_)) {
    if (row_.cells.empty()) {
      const auto cells =
          static_cast<std::size_t>(std::ranges::count(row_.text, text_.separator)) + 1;
      const bool like_row = text_.separator != any_blanks && cells > 1 && cells == cells_per_row_;
      if (like_row && commented_row_ == 0) commented_row_ = row_.line;
      ++comments_;
      continue;
    }
    if (text_.is_prose(row_)) {
      if (titles_.size() < 2 * most_titles) titles_.emplace_back(row_.line, row_.text);
      continue;
    }
    last_line_ = row_.line;
    ends_with_totals_ = names_totals(row_[0]);
    if (hints_.ragged && text_.separator == '\t' && has_space_for_tab(row_)) {
      const std::int64_t line = row_.line;
      RowReader(row_.text, *text_.source, any_blanks).next(row_);
      row_.line = line;
    }
    if (hints_.ragged || (row_.cells.size() >= width() && row_.filled() <= width())) return true;
    const std::size_t cells = row_.cells.size() < width() ? row_.cells.size() : row_.filled();
    refuse(fmt::format("it has {}, but the table has {}", count_of(cells, "cell"),
                       count_of(width(), "column")));
  }
  numbers_.finish(*text_.source);
  return false;
}

std::optional<double> TableReader::number(std::size_t column) {
  const std::string_view cell = row_[column];
  const std::optional<double> value = numbers_.read(cell, row_.line);
  if (value || is_missing(cell)) return value;
  refuse(fmt::format("in {}, {}", describe(column), not_a_number(cell)));
}

void TableReader::refuse(const std::string& cause) const {
  const bool is_last = reader_.rest().find_first_not_of(" \t\n,;") == std::string_view::npos;
  const bool is_short = row_.cells.size() < width();
  const bool is_cut = is_short && reader_.rest().empty() && !text_.text.ends_with('\n');
  const bool is_footer = is_last && (ends_with_totals_ || is_short);
  throw InputError(place_of(*text_.source, row_.line),
                   cause + (is_cut ? "; the file may be cut short" : "") +
                       (is_footer ? "; if it is a footer, " + how_to_skip_last(text_) : ""));
}

void TableReader::refuse_doubtful_header() const {
  refuse(
      fmt::format("{} is ambiguous: it could be the header or a row; correct it, or set "
                  "\"header\" to true or false",
                  in_quotes(row_.text)));
}

void TableReader::note_totals(Notes& notes) const {
  if (ends_with_totals_) return;  // `account` says so
  notes.push_back(fmt::format("{}: this last row is the sum of the others; to leave it out, {}",
                              place_of(*text_.source, last_line_), how_to_skip_last(text_)));
}

Phrases TableReader::account(Notes& notes) const {
  const std::string& source = *text_.source;
  for (const auto& [line, text] : titles_) {
    notes.push_back(fmt::format("{}: skipped {}, which is neither the header nor a row",
                                place_of(source, line), in_quotes(text)));
  }
  if (commented_row_ != 0) {
    notes.push_back(place_of(source, commented_row_) +
                    ": rows that start with # or % were skipped as comments");
  }
  if (ends_with_totals_) {
    notes.push_back(
        fmt::format("{}: this last row seems to be the sum or mean of the others; to leave it out, "
                    "{}",
                    place_of(source, last_line_), how_to_skip_last(text_)));
  }
  Phrases phrases = text_.describe();
  if (!text_.is_array) phrases.emplace_back(has_header() ? "header" : "no header");
  if (comments_ > 0) phrases.push_back(count_of(comments_, "comment"));
  return phrases;
}

}  // namespace consensim
