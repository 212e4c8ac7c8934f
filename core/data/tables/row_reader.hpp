// Splits the lines of a user's table into cells.
#pragma once

#include <cstdint>
#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

namespace consensim {

// A table's layout is guessed from this many of its first rows.
inline constexpr std::size_t sample_rows = 100;

// Separators that are not one letter.
inline constexpr char any_blanks = ' ';
inline constexpr char no_separator = '\n';
inline constexpr char markdown_bars = '\x01';  // bars, also around a row; rules are passed over
inline constexpr char arrows = '\x02';         // each arrow is a cell too

// Where the first arrow, such as -> or --, stands in a text. Its size is 0 if there is none.
struct Arrow {
  std::size_t start = 0;
  std::size_t size = 0;
};
Arrow find_arrow(std::string_view text);

// The size of the tuple, such as "(0, 1)", that starts the text; 0 if none does.
std::size_t tuple_size(std::string_view text);

// Whether the line is like "|---|---|".
bool is_rule(std::string_view line);

// Whether the line starts with # or %, or is Markdown's fence around code.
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
  RowReader(std::string_view text, const std::string& source, char separator,
            std::int64_t lines_above = 0);

  // Reads the next row that is not blank; false at the end. A comment is a row without cells. A
  // quoted cell may hold separators and line ends, a tuple is one cell, and one that starts with {
  // ends the row.
  bool next(TableRow& row);
  // The same, passing over comments.
  bool next_filled(TableRow& row);

  std::string_view rest() const { return rest_; }
  std::int64_t lines_read() const { return line_; }

 private:
  void split(TableRow& row);
  void split_at_arrows(TableRow& row) const;
  void skip_padding();
  bool at_cell_end() const;
  bool take_quoted_cell(TableRow& row);
  std::string_view take_plain_cell();

  std::string_view rest_;
  const std::string* source_;
  bool markdown_;
  char separator_;
  std::int64_t line_;
};

}  // namespace consensim
