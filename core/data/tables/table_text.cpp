#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/other_json.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/separator.hpp>
#include <consensim/core/data/tables/table_text.hpp>
#include <consensim/core/data/variables/variables.hpp>

namespace consensim {
namespace {

void skip_lines(const Settings& skip, TableText& table) {
  const bool plain = skip.value().is_number();
  table.lines_above = plain ? skip.integer() : skip["first"].integer();
  table.lines_below = plain ? 0 : skip["last"].integer();
  std::string_view& text = table.text;
  for (std::int64_t i = 0; i < table.lines_above && !text.empty(); ++i) take_line(text);
  for (std::int64_t i = 0; i < table.lines_below && !text.empty(); ++i) {
    const std::size_t last_letter = text.find_last_not_of(" \t\n,;");
    const bool blank = last_letter == std::string_view::npos;
    text = text.substr(0, blank ? 0 : text.rfind('\n', last_letter) + 1);
  }
  if (text.empty()) skip.refuse("it leaves nothing of " + *table.source);
}

// Markdown has its header just above the first rule. An empty one stands for none.
std::optional<bool> markdown_header(std::string_view text) {
  std::string_view above;
  for (std::string_view line; !text.empty() && !is_rule(line = take_line(text));) above = line;
  if (above.find('|') == std::string_view::npos) return std::nullopt;
  return above.find_first_not_of(" \t|") != std::string_view::npos;
}

// Whether a cell in the first rows is a number, with or without a unit.
bool has_amounts(const TableText& table) {
  const auto starts_with_number = [](std::string_view cell) {
    return is_number(cell.substr(0, cell.find_last_of("0123456789") + 1));
  };
  RowReader reader = table.rows();
  TableRow row;
  for (std::size_t i = 0; i < sample_rows && reader.next_filled(row); ++i) {
    if (std::ranges::any_of(row.cells, starts_with_number)) return true;
  }
  return false;
}

// The count of numbers in the first rows; 0 if the split leaves a cell with a loose separator.
std::size_t numbers_in(const TableText& table) {
  std::size_t numbers = 0;
  RowReader reader = table.rows();
  TableRow row;
  try {
    for (std::size_t i = 0; i < sample_rows && reader.next_filled(row); ++i) {
      if (std::ranges::any_of(row.cells, has_loose_separator)) return 0;
      numbers += std::ranges::count_if(row.cells, is_number);
    }
  } catch (const InputError&) {
    return 0;
  }
  return numbers;
}

}  // namespace

Type column_type() { return types::either({types::text(), types::integer(0)}); }

std::vector<Parameter> with_table_keys(std::vector<Parameter> declared,
                                       const std::string& help_on_columns) {
  using namespace types;
  const Type lines = integer(0, std::numeric_limits<int>::max());
  const Type ends = object({parameter("first", lines, "Lines at the top.").or_else(0),
                            parameter("last", lines, "Lines at the bottom.").or_else(0)});
  declared.insert(
      declared.end(),
      {parameter("separator", text(),
                 "Between a table's cells: one character, or comma, semicolon, tab, bar, space, "
                 "arrow, markdown or none. Told from the content if left out.")
           .optional(),
       parameter("header", flag(),
                 "Whether a table has a header; told from the content if left out.")
           .optional(),
       parameter("columns", list(column_type()), help_on_columns + " By name or index from 0.")
           .optional(),
       parameter("skip", named("lines to skip", either({lines, ends})),
                 "Lines of a table to leave out: a number at the top, or {\"first\", \"last\"}.")
           .optional(),
       parameter("encoding", text(),
                 "A name that iconv knows. If left out, UTF-8 or UTF-16, or else Windows-1252.")
           .optional(),
       variable_parameter()});
  return declared;
}

void refuse_keys(const Settings& keys, std::string_view names, const std::string& cause) {
  while (!names.empty()) {
    if (const std::string_view name = take_word(names); keys.has(name)) keys[name].refuse(cause);
  }
}

TableText::TableText(InputFile& file)
    : text(file.text()), source(&file.path()), is_array(file.is_array()) {
  const Settings& keys = file.keys();
  if (is_array) refuse_keys(keys, "separator", *source + " is an array of numbers, not text");
  if (file.is_sparse()) throw InputError(*source, "this matrix is sparse; save it as a full one");
  if (keys.has("skip")) skip_lines(keys["skip"], *this);
  if (!keys.has("separator") && looks_like_json(text)) {
    const std::string known = known_json(text);
    throw InputError(*source, !known.empty() ? known
                                             : "it is JSON, not a table; save it as CSV, without "
                                               "brackets around its rows");
  }
  separator_is_known = is_array || keys.has("separator");
  if (keys.has("separator")) {
    separator = read_separator(keys["separator"]);
  } else {
    separator = is_array ? '\t' : likeliest_separator(text);
  }
  if (is_array) header = false;
  if (separator == markdown_bars) header = markdown_header(text);
  if (keys.has("header")) header = keys["header"].flag();
}

TableText TableText::with(char other_separator) const {
  TableText other = *this;
  other.separator = other_separator;
  return other;
}

TableText TableText::from(const RowReader& reader) const {
  TableText rest = *this;
  rest.text = reader.rest();
  rest.lines_above = reader.lines_read();
  return rest;
}

Phrases TableText::describe() const {
  Phrases phrases;
  if (!is_array) phrases.push_back("separator " + separator_name(separator));
  if (lines_above > 0) phrases.push_back(count_of(lines_above, "line") + " skipped at the top");
  if (lines_below > 0) phrases.push_back(count_of(lines_below, "line") + " skipped at the bottom");
  return phrases;
}

TableText split_for_numbers(const TableText& table) {
  TableText best = table;
  if (table.separator_is_known || has_amounts(table)) return best;
  std::size_t most = 0;
  for (const char rival : rival_separators(table.text, table.separator)) {
    const std::size_t numbers = numbers_in(table.with(rival));
    if (numbers <= most) continue;
    most = numbers;
    best = table.with(rival);
  }
  return best;
}

}  // namespace consensim
