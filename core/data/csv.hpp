// CSV as RFC 4180 has it, for the files that consensim writes. Users' tables, which follow no
// standard, are read by table.hpp.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

namespace consensim {

// Reads one record at a time, so that memory does not grow with the file.
//
//   for (CsvReader csv(file, path); csv.next();) use(csv.cells());
class CsvReader {
 public:
  // `in` must outlive the reader. Errors start with `source`.
  CsvReader(std::istream& in, std::string source);

  // False at the end. Throws an InputError for a misplaced or unclosed quote, and for a record
  // with more or fewer cells than the first.
  bool next();
  // Without their quotes. Valid until the next call of `next`.
  const std::vector<std::string_view>& cells() const { return cells_; }
  // The file and the line on which the record starts.
  std::string place() const;

 private:
  bool read_record();
  std::string_view take_cell(std::string_view& rest);

  std::istream* in_;
  std::string source_;
  std::string record_;
  std::string unquoted_;
  std::vector<std::string_view> cells_;
  std::int64_t line_ = 0;
  std::int64_t lines_read_ = 0;
};

// `text` as a cell: quoted where needed, and behind an apostrophe if a spreadsheet would take it
// for a formula because it starts with = + - @, a tab or a carriage return.
std::string csv_text(std::string_view text);

// The text given to csv_text, from the cell that CsvReader returns for it.
std::string_view text_of_cell(std::string_view cell);

// Removes the quoted cell that starts `rest` and appends its contents to `contents`. Returns false
// if the quote is never closed.
bool take_quoted(std::string_view& rest, std::string& contents);

}  // namespace consensim
