// Splits the lines of a user's table into cells.
#pragma once

#include <cstdint>
#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

namespace consensim {

// Separators besides tab, semicolon, comma and bar.
inline constexpr char any_blanks = ' ';
inline constexpr char no_separator = '\n';

// The separator that this line, on its own, seems to use.
char separator_of(std::string_view line);

// Whether the line starts with # or %.
bool is_comment(std::string_view line);

struct TableRow {
  std::string_view text;  // its first line
  std::int64_t line = 0;
  std::vector<std::string_view> cells;       // unquoted and trimmed
  std::forward_list<std::string> unescaped;  // holds the cells that are no piece of the text

  // Empty past the end.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  // The number of cells, not counting empty ones at the end.
  std::size_t filled() const;
};

// A place in a text; a copy remembers it. The text and `source` must outlive the reader.
class RowReader {
 public:
  RowReader(std::string_view text, const std::string& source, char separator)
      : rest_(text), source_(&source), separator_(separator) {}

  // Reads the next row that is not blank; false at the end. A comment is a row without cells. A
  // quoted cell may hold separators and line ends, and one that starts with { ends the row.
  bool next(TableRow& row);

 private:
  void split(TableRow& row);
  void skip_padding();
  bool at_cell_end() const;
  bool take_quoted_cell(TableRow& row);
  std::string_view take_plain_cell();

  std::string_view rest_;
  const std::string* source_;
  char separator_;
  std::int64_t line_ = 0;
};

}  // namespace consensim
