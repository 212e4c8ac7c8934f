#include <array>
#include <cmath>

#include <fmt/compile.h>

#include <consensim/core/data/csv.hpp>
#include <consensim/study/output/csv_table.hpp>

namespace consensim {

CsvTable& CsvTable::blanks(std::int64_t count) {
  for (; count > 0; --count) add(Verbatim{});
  return *this;
}

void CsvTable::end_row() {
  output_.write("\n");
  in_row_ = false;
}

void CsvTable::add(Verbatim cell) {
  if (in_row_) output_.write(",");
  output_.write(cell.text);
  in_row_ = true;
}

void CsvTable::add(std::string_view text) { add(Verbatim{csv_text(text)}); }

void CsvTable::add(double number) {
  // The sign of a NaN depends on the processor, and a reader would take it for a missing value.
  if (!std::isfinite(number)) return add(Verbatim{"inf"});
  std::array<char, 32> digits;
  add(Verbatim{{digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), number)}});
}

void CsvTable::add(const std::optional<double>& number) { number ? add(*number) : add(Verbatim{}); }

void CsvTable::add(std::int64_t number) {
  const fmt::format_int digits(number);
  add(Verbatim{{digits.data(), digits.size()}});
}

}  // namespace consensim
