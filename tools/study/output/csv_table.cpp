#include <array>
#include <cmath>

#include <fmt/compile.h>

#include <consensim/core/data/csv.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/study/output/csv_table.hpp>

namespace consensim {

void CsvWriter::end_row() {
  output_.write("\n");
  in_row_ = false;
}

void CsvWriter::add_verbatim(std::string_view text) {
  if (in_row_) output_.write(",");
  output_.write(text);
  in_row_ = true;
}

void CsvWriter::add(std::string_view text) { add_verbatim(csv_text(text)); }

void CsvWriter::add(double number) {
  // The sign of a NaN depends on the processor, and a reader would take it for a missing value.
  if (!std::isfinite(number)) return add_verbatim("inf");
  std::array<char, 32> digits;
  add_verbatim({digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), number)});
}

void CsvWriter::add(std::int64_t number) {
  const fmt::format_int digits(number);
  add_verbatim({digits.data(), digits.size()});
}

void CsvWriter::add(Spent spent) {
  const auto& [cost, progress] = spent;
  if (cost.real != nullptr) return add(cost.real(progress) / cost.unit.ticks);
  if (cost.unit.symbol == "s") return add_verbatim(format_seconds(cost.whole(progress)));
  add(cost.whole(progress));
}

}  // namespace consensim
