// The keys that every kind of table has, and the part of a file that they leave to be read.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/input_file.hpp>
#include <consensim/core/data/tables/row_reader.hpp>
#include <consensim/core/settings/parameter.hpp>

namespace consensim {

// `declared`, and then "separator", "header", "columns", "skip", "encoding" and "variable".
std::vector<Parameter> with_table_keys(std::vector<Parameter> declared,
                                       const std::string& help_on_columns);
// A column's name, or its index from 0.
Type column_type();

inline constexpr std::string_view table_keys = "separator header columns skip encoding variable";

// Refuses the first of the space-separated `names` that is set.
void refuse_keys(const Settings& keys, std::string_view names, const std::string& cause);

// The file must outlive it.
struct TableText {
  // Leaves out the lines under "skip", and guesses the separator unless a key gives it.
  explicit TableText(InputFile& file);

  RowReader rows() const { return {text, *source, separator, lines_above}; }
  TableText with(char other_separator) const;
  // The part that `reader` has not read.
  TableText from(const RowReader& reader) const;
  // Whether the row is text around a table in Markdown.
  bool is_prose(const TableRow& row) const {
    return separator == markdown_bars && row.text.find('|') == std::string_view::npos;
  }
  // The separator and the lines skipped.
  Phrases describe() const;

  std::string_view text;
  const std::string* source;
  std::int64_t lines_above = 0;
  std::int64_t lines_below = 0;
  char separator = no_separator;
  bool separator_is_known = false;
  std::optional<bool> header;        // where it is known
  bool header_lacks_corner = false;  // so its names belong one column further on
  bool is_array = false;
};

// For tables of numbers: where the likeliest separator leaves no column of them, takes the rival
// that leaves most.
TableText split_for_numbers(const TableText& table);

}  // namespace consensim
