// A table as people save it. Its first rows show any title and any header.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/tables/column_names.hpp>
#include <consensim/core/data/tables/row_reader.hpp>
#include <consensim/core/data/tables/table_text.hpp>
#include <consensim/core/error.hpp>

namespace consensim {

// What the reader of a kind of table knows about all of that kind.
struct TableHints {
  // Knows a header by its words, where no numbers beneath set it apart.
  bool (*is_header)(const TableRow&) = nullptr;
  // Rows are two names and any number of values, as in an edge list.
  bool ragged = false;
};

//   for (TableReader table(text); table.next();) use(table.number(0));
class TableReader {
 public:
  // Refuses a table without rows.
  explicit TableReader(const TableText& text, const TableHints& hints = {});
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;

  char separator() const { return text_.separator; }
  // The number of columns, going by the header and the first rows.
  std::size_t width() const { return numeric_.size(); }
  // Whether the column is mostly numbers in the first rows.
  bool is_numeric(std::size_t column) const { return column < width() && numeric_[column]; }

  // The names come from the header or else a comment just above the rows.
  const ColumnNames& columns() const { return columns_; }
  const std::vector<std::string>& names() const { return columns_.names; }
  bool has_header() const { return columns_.from_header; }
  std::string describe(std::size_t column) const { return columns_.describe(column); }
  // Whether the first row was taken as data, but may be the 0, 1, 2 that pandas gives as a header,
  // since the rows beneath it have decimals.
  bool may_have_numbered_header() const { return numbered_top_; }
  // The first few lines that were passed over as titles, with their numbers.
  const std::vector<std::pair<std::int64_t, std::string_view>>& titles() const { return titles_; }
  // Throws an InputError that asks whether the current row is the header.
  [[noreturn]] void refuse_doubtful_header() const;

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
  // Warns that the last row read is one of totals.
  void note_totals(Notes& notes) const;
  // At the end: warns of lines that were passed over but might have been meant as data, and of
  // the opposite. Returns the separator, the header and the lines left out.
  Phrases account(Notes& notes) const;

 private:
  enum class Role { title, header, data };
  static constexpr std::size_t most_titles = 20;

  void measure(const std::vector<TableRow>& sample);
  void look_for_numbering(const std::vector<TableRow>& sample);
  void read_top();
  Role role_of(const TableRow& row) const;
  bool numbers_above_index(const TableRow& row) const;
  bool fits(const TableRow& row) const;
  bool names_numbers(const TableRow& row) const;
  std::vector<std::string> names_in(std::string_view line) const;
  void take_header(const TableRow& row);

  TableText text_;
  TableHints hints_;
  RowReader reader_;
  std::vector<bool> numeric_;
  std::size_t cells_per_row_ = 0;  // the width with any empty cells at the end
  ColumnNames columns_;
  bool numbered_rows_ = false;  // the first column rises through whole numbers
  bool numbered_top_ = false;
  bool top_names_rows_ = false;  // the first row is the first column over again
  std::int64_t comments_ = 0;
  std::int64_t last_line_ = 0;
  bool ends_with_totals_ = false;  // going by the last row's first word
  std::vector<std::pair<std::int64_t, std::string_view>> titles_;
  std::int64_t commented_row_ = 0;  // the first line that has the look of a row behind a #
  TableRow row_;
  NumberReader numbers_;
};

// The value of a cell such as "1/3", as mixing matrices have.
std::optional<double> proper_fraction(std::string_view cell);

// Whether the row is 0, 1, 2 and so on from the column `first`, as pandas names columns.
bool numbers_columns(const TableRow& row, std::size_t first);

}  // namespace consensim
