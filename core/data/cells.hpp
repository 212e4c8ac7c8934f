// The words and numbers of a text file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace consensim {

constexpr bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

// Removes the first line from `rest` and returns it, without its line end.
std::string_view take_line(std::string_view& rest);
// The same for the first word between blanks; empty when there is none.
std::string_view take_word(std::string_view& rest);

// Whether `name` is, in any letter case, one of the space-separated `names`.
bool is_among(std::string_view name, std::string_view names);

// Empty, or a mark such as "?" or "NA".
bool is_missing(std::string_view cell);
// What a spreadsheet leaves where a formula failed, such as "#DIV/0!".
bool is_formula_error(std::string_view cell);
// Digits alone.
std::optional<std::uint64_t> whole_number(std::string_view cell);
// A finite number with a decimal point.
std::optional<double> plain_number(std::string_view cell);
// The same with a decimal point or comma.
bool is_number(std::string_view cell);
// 1 for "True" and 0 for "False", in any letter case.
std::optional<double> truth_value(std::string_view cell);
// Neither a number nor missing.
bool is_text(std::string_view cell);
// The complaint about such a cell where a number belongs.
std::string not_a_number(std::string_view cell);

// Reads the numbers of one file, which may have decimal points or decimal commas. Whether "1,000"
// is one or a thousand shows only in the file's other numbers, so the verdict comes at the end.
class NumberReader {
 public:
  // Nothing when the cell is not a number.
  std::optional<double> read(std::string_view cell, std::int64_t line);
  // Whether a comma or point that was read could have marked thousands.
  bool is_ambiguous() const { return comma_ && (!comma_is_decimal_ || point_); }
  // Throws an InputError if so.
  void finish(const std::string& source) const;

 private:
  struct Example {
    std::string cell;
    std::int64_t line;
  };

  std::optional<Example> point_;
  std::optional<Example> comma_;
  bool comma_is_decimal_ = false;
};

}  // namespace consensim
