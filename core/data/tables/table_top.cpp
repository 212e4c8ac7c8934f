// What the first rows of a table show: its columns, any titles, and any header.
#include <algorithm>
#include <utility>

#include <consensim/core/data/tables/commonest.hpp>
#include <consensim/core/data/tables/separator.hpp>
#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

std::vector<TableRow> sample_of(const TableText& text) {
  RowReader reader = text.rows();
  std::vector<TableRow> sample;
  for (TableRow row; sample.size() < sample_rows && reader.next_filled(row);) {
    if (!text.is_prose(row)) sample.push_back(std::exchange(row, {}));
  }
  return sample;
}

// Meant as a number, if not always a usable one. Tables of latencies often repeat their unit.
bool is_amount(std::string_view cell) {
  if (is_among(cell, "inf -inf infinity -infinity") || is_formula_error(cell)) return true;
  if (cell == "True" || cell == "False" || cell == "TRUE" || cell == "FALSE") return true;
  if (cell.ends_with("ms")) cell = trim(cell.substr(0, cell.size() - 2));
  return is_number(cell) || proper_fraction(cell);
}

bool is_word(std::string_view cell) { return !is_amount(cell) && !is_missing(cell); }

// Beneath a header, anything less is a spoilt row rather than the true header.
bool is_plainly_names(const TableRow& row) {
  const auto starts_with_letter = [](std::string_view cell) {
    const std::string first = lower_case(cell.substr(0, 1));
    return first >= "a" && first <= "z";
  };
  return std::ranges::all_of(row.cells, starts_with_letter) &&
         std::ranges::none_of(row.cells, is_missing) &&
         row.text.find('.') == std::string_view::npos;
}

}  // namespace

std::optional<double> proper_fraction(std::string_view cell) {
  const std::size_t slash = cell.find('/');
  if (slash == std::string_view::npos || cell.starts_with('0')) return std::nullopt;
  const std::optional<std::uint64_t> above = whole_number(cell.substr(0, slash));
  const std::optional<std::uint64_t> below = whole_number(cell.substr(slash + 1));
  // A larger one is likelier a year, as in "2019/2020".
  if (!above || !below || *above >= *below || *below > 1000) return std::nullopt;
  return static_cast<double>(*above) / static_cast<double>(*below);
}

bool numbers_columns(const TableRow& row, std::size_t first) {
  std::size_t count = 0;
  while (row[first + count] == std::to_string(count)) ++count;
  return count > 0 && first + count == row.filled();
}

TableReader::TableReader(const TableText& text, const TableHints& hints)
    : text_(text), hints_(hints), reader_(text.rows()), columns_{*text.source} {
  const std::vector<TableRow> sample = sample_of(text);
  measure(sample);
  look_for_numbering(sample);
  read_top();
  columns_.width = width();
  numbered_top_ = numbered_top_ && !has_header();
}

void TableReader::measure(const std::vector<TableRow>& sample) {
  if (sample.empty()) throw InputError(*text_.source, "it has no rows");
  std::vector<std::size_t> sizes;
  sizes.reserve(sample.size());
  for (const TableRow& row : sample) sizes.push_back(row.cells.size());
  cells_per_row_ = commonest(sizes);

  std::size_t width = 0;
  for (const TableRow& row : sample) {
    if (row.cells.size() == cells_per_row_) width = std::max(width, row.filled());
  }
  // The later half is clear of titles and header.
  std::vector<int> balance(width);
  std::vector<bool> has_number(width);
  for (std::size_t i = sample.size() / 2; i < sample.size(); ++i) {
    for (std::size_t column = 0; column < std::min(width, sample[i].cells.size()); ++column) {
      const bool amount = is_amount(sample[i][column]);
      if (amount) has_number[column] = true;
      if (!is_missing(sample[i][column])) balance[column] += amount ? 1 : -1;
    }
  }
  for (std::size_t column = 0; column < width; ++column) {
    numeric_.push_back(has_number[column] && balance[column] >= 0);
  }
}

void TableReader::look_for_numbering(const std::vector<TableRow>& sample) {
  numbered_rows_ = true;
  for (std::size_t i = 1; i < sample.size() && numbered_rows_; ++i) {
    const std::optional<std::uint64_t> number = whole_number(sample[i][0]);
    numbered_rows_ = number && (i == 1 || number > whole_number(sample[i - 1][0]));
  }
  const TableRow& top = sample[0];
  top_names_rows_ = top.filled() > 2 && top.filled() + 1 >= sample.size();
  for (std::size_t i = 1; i < sample.size() && top_names_rows_; ++i) {
    top_names_rows_ = sample[i][0] == top[i - 1];
  }
  top_names_rows_ = top_names_rows_ && sample.size() > std::min(top.filled(), sample_rows - 1);
  if (text_.header || !numbers_columns(top, 0) || sample.size() < 3) return;
  for (std::size_t column = 0; column < width() && !numbered_top_; ++column) {
    numbered_top_ = std::all_of(sample.begin() + 1, sample.end(), [&](const TableRow& row) {
      return row[column].find('.') != std::string_view::npos && is_number(row[column]);
    });
  }
}

// Leaves the reader just above the first row of data.
void TableReader::read_top() {
  std::string_view comment;
  bool settled = false;  // the header is known by its words, so all that follows is data
  std::pair<std::int64_t, std::string_view> header;
  for (RowReader ahead = reader_;; reader_ = ahead) {
    if (!ahead.next(row_)) throw InputError(*text_.source, "it has no rows of data");
    if (row_.cells.empty()) {
      comment = trim(row_.text).substr(1);
      ++comments_;
      continue;
    }
    const Role role = settled ? Role::data : role_of(row_);
    if (role == Role::data) break;
    if (titles_.size() == most_titles) {
      refuse(R"(the lines down to here are not rows of a table; "skip" leaves out lines)");
    }
    if (role == Role::title) {
      titles_.emplace_back(row_.line, row_.text);
      continue;
    }
    if (has_header()) titles_.push_back(header);  // a title with as many words as there are columns
    header = {row_.line, row_.text};
    take_header(row_);
    settled = hints_.ragged && hints_.is_header != nullptr && hints_.is_header(row_);
  }
  if (!has_header() && text_.header.value_or(true)) columns_.names = names_in(comment);
}

TableReader::Role TableReader::role_of(const TableRow& row) const {
  if (text_.is_prose(row)) return Role::title;
  if (text_.separator == markdown_bars && text_.header) {
    return *text_.header && !has_header() ? Role::header : Role::data;
  }
  const bool has_words = std::ranges::any_of(row.cells, is_word);
  const bool known = hints_.is_header != nullptr && hints_.is_header(row);
  const bool forced = text_.header == true && !has_header();
  const bool indexed = !text_.header && !has_header() && numbers_above_index(row);
  if (!has_words) return forced || indexed ? Role::header : Role::data;
  if (fits(row)) {
    if (text_.header == false || (has_header() && !is_plainly_names(row))) return Role::data;
    return known || forced || names_numbers(row) ? Role::header : Role::data;
  }
  // A row of data with a cell too many or too few must be refused, not passed over.
  std::size_t numbers = 0;
  for (std::size_t column = 0; column < row.filled(); ++column) {
    if (is_numeric(column) && is_amount(row[column])) ++numbers;
  }
  if (2 * numbers > row.filled() || (has_header() && numbers > 0)) return Role::data;
  const bool header = text_.header != false && !has_header() && !names_in(row.text).empty();
  return header || (known && text_.header != false) ? Role::header : Role::title;
}

// pandas and R leave the corner above their index empty, or leave it out.
bool TableReader::numbers_above_index(const TableRow& row) const {
  if (row[0].empty()) return (row.filled() > 2 || numbered_rows_) && numbers_columns(row, 1);
  if (top_names_rows_ && row.filled() + 1 == width()) return true;
  return numbered_rows_ && width() > 2 && row.filled() + 1 == width() &&
         (row.text.starts_with('"') || (row.text.starts_with(' ') && numbers_columns(row, 0)));
}

bool TableReader::fits(const TableRow& row) const {
  // Spreadsheets pad a title with empty cells.
  if (row.filled() == 1 && width() > 1 && !has_header()) return false;
  if (row.cells.size() >= width() && row.filled() <= cells_per_row_) return true;
  return hints_.ragged && (!is_word(row[2]) || row[2].starts_with('{'));
}

// Whether the row has words, and no numbers, above the columns of numbers.
bool TableReader::names_numbers(const TableRow& row) const {
  bool words = false;
  for (std::size_t column = 0; column < width(); ++column) {
    if (!numeric_[column]) continue;
    if (is_amount(row[column])) return false;
    words = words || (is_word(row[column]) && !row[column].starts_with('{'));
  }
  return words;
}

// The line as one name for each column, with whichever separator gives that; or nothing.
std::vector<std::string> TableReader::names_in(std::string_view line) const {
  if (std::ranges::count(line, '"') % 2 != 0) return {};
  const char own = text_.separator_is_known ? text_.separator : separator_of(line);
  for (const char separator : {text_.separator, own}) {
    TableRow row;
    if (!RowReader(line, *text_.source, separator).next(row) || row.cells.empty()) continue;
    row.cells.resize(row.filled());
    // R writes no name above its column of row names.
    const bool row_names = line.starts_with('"') || (separator != any_blanks && !numeric_[0]);
    // In a list of links it may be a value that lacks the name.
    const bool indexed = numbered_rows_ && (line.starts_with('"') || line.starts_with(' '));
    if ((indexed || (row_names && !hints_.ragged)) && row.cells.size() > 1 &&
        row.cells.size() + 1 == width()) {
      row.cells.insert(row.cells.begin(), "");
    }
    if (row.cells.size() == width() && std::ranges::any_of(row.cells, is_word)) {
      return {row.cells.begin(), row.cells.end()};
    }
  }
  return {};
}

void TableReader::take_header(const TableRow& row) {
  columns_.from_header = true;
  if (text_.separator != markdown_bars) columns_.names = names_in(row.text);
  if (text_.separator != markdown_bars && !columns_.names.empty()) return;
  columns_.names.assign(row.cells.begin(), row.cells.end());
  if (text_.header_lacks_corner || (!row[0].empty() && numbers_above_index(row)))
    columns_.names.insert(columns_.names.begin(), "");
  columns_.names.resize(std::max(width(), row.filled()));
  numeric_.resize(columns_.names.size());
}

}  // namespace consensim
