#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

constexpr std::size_t sample_rows = 100;
constexpr std::size_t most_titles = 20;

// Of equally common values the last, since titles come first.
template <class T>
T commonest(const std::vector<T>& values) {
  std::map<T, int> counts;
  T best = values.front();
  for (const T& value : values) {
    const int count = ++counts[value];
    if (count >= counts[best]) best = value;
  }
  return best;
}

char find_separator(std::string_view text) {
  std::vector<char> votes;
  while (!text.empty() && votes.size() < sample_rows) {
    const std::string_view line = take_line(text);
    const bool blank = line.find_first_not_of(" \t,;") == std::string_view::npos;
    if (!blank && !is_comment(line)) votes.push_back(separator_of(line));
  }
  return votes.empty() ? no_separator : commonest(votes);
}

std::vector<TableRow> sample_of(RowReader reader) {
  std::vector<TableRow> sample;
  for (TableRow row; sample.size() < sample_rows && reader.next(row);) {
    if (!row.cells.empty()) sample.push_back(std::exchange(row, {}));
  }
  return sample;
}

// Meant as a number, if not always a usable one. Tables of latencies often repeat their unit.
bool is_amount(std::string_view cell) {
  if (is_among(cell, "inf -inf infinity -infinity") || is_formula_error(cell)) return true;
  if (cell.ends_with("ms")) cell = trim(cell.substr(0, cell.size() - 2));
  return is_number(cell);
}

bool is_word(std::string_view cell) { return !is_amount(cell) && !is_missing(cell); }

// Beneath a header, anything less is a spoilt row rather than the true header.
bool is_plainly_names(const TableRow& row) {
  const auto starts_with_letter = [](std::string_view cell) {
    const std::string first = lower_case(cell.substr(0, 1));
    return first >= "a" && first <= "z";
  };
  return std::ranges::all_of(row.cells, starts_with_letter) &&
         row.text.find('.') == std::string_view::npos;
}

// Lists of links that were edited by hand mix the two.
bool has_space_for_tab(const TableRow& row) {
  if (row[0].find(' ') == std::string::npos && row[1].find(' ') == std::string::npos) return false;
  std::string_view words = row.text;
  const std::string_view first = take_word(words);
  return row.filled() == 1 || (is_number(first) && is_number(take_word(words)));
}

}  // namespace

TableReader::TableReader(std::string_view text, std::string source, const TableHints& hints)
    : source_(std::move(source)),
      hints_(hints),
      separator_(hints.separator ? *hints.separator : find_separator(text)),
      reader_(text, source_, separator_) {
  measure(sample_of(reader_));
  read_top();
}

void TableReader::measure(const std::vector<TableRow>& sample) {
  if (sample.empty()) throw InputError(source_, "it has no rows");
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

// Leaves the reader just above the first row of data.
void TableReader::read_top() {
  std::string_view comment;
  bool settled = false;  // the header is known by its words, so all that follows is data
  std::pair<std::int64_t, std::string_view> header;
  for (RowReader ahead = reader_;; reader_ = ahead) {
    if (!ahead.next(row_)) throw InputError(source_, "it has no rows of data");
    if (row_.cells.empty()) {
      comment = trim(row_.text).substr(1);
      continue;
    }
    const Role role = settled ? Role::data : role_of(row_);
    if (role == Role::data) break;
    if (titles_.size() == most_titles) refuse("the lines down to here are not rows of a table");
    if (role == Role::title) {
      titles_.emplace_back(row_.line, row_.text);
      continue;
    }
    if (has_header_) titles_.push_back(header);  // a title with as many words as there are columns
    header = {row_.line, row_.text};
    take_header(row_);
    settled = hints_.ragged && hints_.is_header != nullptr && hints_.is_header(row_);
  }
  if (!has_header_ && hints_.header.value_or(true)) names_ = names_in(comment);
}

TableReader::Role TableReader::role_of(const TableRow& row) const {
  const bool has_words = std::ranges::any_of(row.cells, is_word);
  const bool known = hints_.is_header != nullptr && hints_.is_header(row);
  const bool forced = hints_.header == true && !has_header_;
  if (!has_words) return forced ? Role::header : Role::data;
  if (fits(row)) {
    if (hints_.header == false || (has_header_ && !is_plainly_names(row))) return Role::data;
    return known || forced || names_numbers(row) ? Role::header : Role::data;
  }
  // A row of data with a cell too many or too few must be refused, not passed over.
  std::size_t numbers = 0;
  for (std::size_t column = 0; column < row.filled(); ++column) {
    if (is_numeric(column) && is_amount(row[column])) ++numbers;
  }
  if (2 * numbers > row.filled() || (has_header_ && numbers > 0)) return Role::data;
  const bool header = hints_.header != false && !has_header_ && !names_in(row.text).empty();
  return header || (known && hints_.header != false) ? Role::header : Role::title;
}

bool TableReader::fits(const TableRow& row) const {
  // Spreadsheets pad a title with empty cells.
  if (row.filled() == 1 && width() > 1 && !has_header_) return false;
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
  for (const char separator : {separator_of(line), separator_}) {
    TableRow row;
    if (!RowReader(line, source_, separator).next(row) || row.cells.empty()) continue;
    row.cells.resize(row.filled());
    // R writes no name above its column of row names.
    const bool row_names = line.starts_with('"') || (separator != any_blanks && !numeric_[0]);
    if (row_names && !hints_.ragged && row.cells.size() > 1 && row.cells.size() + 1 == width()) {
      row.cells.insert(row.cells.begin(), "");
    }
    if (row.cells.size() == width() && std::ranges::any_of(row.cells, is_word)) {
      return {row.cells.begin(), row.cells.end()};
    }
  }
  return {};
}

void TableReader::take_header(const TableRow& row) {
  has_header_ = true;
  names_ = names_in(row.text);
  if (!names_.empty()) return;
  names_.assign(row.cells.begin(), row.cells.end());
  names_.resize(std::max(width(), row.filled()));
  numeric_.resize(names_.size());
}

std::size_t TableReader::find_column(const Settings& column) const {
  if (column.value().is_number()) {
    const auto index = static_cast<std::size_t>(column.integer());
    if (index < width()) return index;
    column.refuse(fmt::format("{} has {}, counted from 0", source_, count_of(width(), "column")));
  }
  const std::string_view name = trim(column.text());
  if (names_.empty()) column.refuse(source_ + " has no header; give the column's index from 0");
  const bool exact = std::ranges::count(names_, name) > 0;
  const auto matches = [&](const std::string& other) {
    return exact ? other == name : same_name(other, name);
  };
  const auto count = std::ranges::count_if(names_, matches);
  if (count == 0) {
    column.refuse(fmt::format("{} has no such column; {}", source_, suggest(name, names_)));
  }
  if (count > 1) {
    column.refuse(fmt::format("{} has {} columns of that name; give an index", source_, count));
  }
  return std::ranges::find_if(names_, matches) - names_.begin();
}

std::string TableReader::describe(std::size_t column) const {
  const bool named = has_header_ && column < names_.size() && !names_[column].empty();
  return "column " + (named ? in_quotes(names_[column]) : std::to_string(column));
}

bool TableReader::next() {
  while (reader_.next(row_)) {
    if (row_.cells.empty()) {
      const auto cells = static_cast<std::size_t>(std::ranges::count(row_.text, separator_)) + 1;
      const bool like_row = separator_ != any_blanks && cells > 1 && cells == cells_per_row_;
      if (like_row && commented_row_ == 0) commented_row_ = row_.line;
      continue;
    }
    if (hints_.ragged && separator_ == '\t' && has_space_for_tab(row_)) {
      const std::int64_t line = row_.line;
      RowReader(row_.text, source_, any_blanks).next(row_);
      row_.line = line;
    }
    if (hints_.ragged || (row_.cells.size() >= width() && row_.filled() <= width())) return true;
    const std::size_t cells = row_.cells.size() < width() ? row_.cells.size() : row_.filled();
    refuse(fmt::format("it has {}, but the table has {}", count_of(cells, "cell"),
                       count_of(width(), "column")));
  }
  numbers_.finish(source_);
  return false;
}

std::optional<double> TableReader::number(std::size_t column) {
  const std::string_view cell = row_[column];
  const std::optional<double> value = numbers_.read(cell, row_.line);
  if (value || is_missing(cell)) return value;
  refuse(fmt::format("in {}, {}", describe(column), not_a_number(cell)));
}

void TableReader::refuse(const std::string& cause) const {
  throw InputError(place_of(source_, row_.line), cause);
}

void TableReader::note_skipped(Notes& notes) const {
  for (const auto& [line, text] : titles_) {
    notes.push_back(fmt::format("{}: skipped {}, which is neither the header nor a row",
                                place_of(source_, line), in_quotes(text)));
  }
  if (commented_row_ != 0) {
    notes.push_back(place_of(source_, commented_row_) +
                    ": rows that start with # or % were skipped as comments");
  }
}

}  // namespace consensim
