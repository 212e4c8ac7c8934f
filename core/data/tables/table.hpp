// A table as people save it. Its first rows show the separator, any title and any header.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/tables/row_reader.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// What the reader of a table knows beforehand. The rest is told from the text.
struct TableHints {
  std::optional<char> separator;
  std::optional<bool> header;
  // Knows a header by its words, where no numbers beneath set it apart.
  bool (*is_header)(const TableRow&) = nullptr;
  // Rows are two names and any number of values, as in an edge list.
  bool ragged = false;
};

//   for (TableReader table(text, path); table.next();) use(table.number(0));
class TableReader {
 public:
  // `text` must outlive the table. Refuses one without rows.
  TableReader(std::string_view text, std::string source, const TableHints& hints = {});
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;

  char separator() const { return separator_; }
  // The number of columns, going by the header and the first rows.
  std::size_t width() const { return numeric_.size(); }
  // Whether the column is mostly numbers in the first rows.
  bool is_numeric(std::size_t column) const { return column < width() && numeric_[column]; }

  // One for each column, from the header or else a comment just above the rows; or none.
  const std::vector<std::string>& names() const { return names_; }
  bool has_header() const { return has_header_; }
  // The column that a setting gives by name or by index from 0.
  std::size_t find_column(const Settings& column) const;
  // For messages: `column "age"` or `column 3`.
  std::string describe(std::size_t column) const;

  // Moves to the first row, then to the next. At the end it refuses ambiguous numbers and returns
  // false. Unless the table is ragged, it refuses a row with too many or too few cells.
  bool next();
  const TableRow& row() const { return row_; }
  // Nothing for a missing cell. Refuses text.
  std::optional<double> number(std::size_t column);
  // For cells that may be text; `next` gives its verdict.
  NumberReader& numbers() { return numbers_; }

  // Throws an InputError that names the file and the row's line.
  [[noreturn]] void refuse(const std::string& cause) const;
  // Says which lines were passed over, so far, that might have been meant as data.
  void note_skipped(Notes& notes) const;

 private:
  enum class Role { title, header, data };

  void measure(const std::vector<TableRow>& sample);
  void read_top();
  Role role_of(const TableRow& row) const;
  bool fits(const TableRow& row) const;
  bool names_numbers(const TableRow& row) const;
  std::vector<std::string> names_in(std::string_view line) const;
  void take_header(const TableRow& row);

  std::string source_;
  TableHints hints_;
  char separator_;
  RowReader reader_;
  std::vector<bool> numeric_;
  std::size_t cells_per_row_ = 0;  // the width with any empty cells at the end
  std::vector<std::string> names_;
  bool has_header_ = false;
  std::vector<std::pair<std::int64_t, std::string_view>> titles_;  // the first few, with lines
  std::int64_t commented_row_ = 0;  // the first line that has the look of a row behind a #
  TableRow row_;
  NumberReader numbers_;
};

}  // namespace consensim
