// Writes a CSV file cell by cell.
#pragma once

#include <concepts>
#include <optional>
#include <string_view>

#include <consensim/study/store/folder.hpp>

namespace consensim {

// A cell that is written as it is.
struct Verbatim {
  std::string_view text;
};

class CsvTable {
 public:
  CsvTable(Draft& draft, std::string_view name) : output_(draft.open(name)) {}

  CsvTable& cells(const auto&... values) {
    (add(values), ...);
    return *this;
  }
  CsvTable& blanks(std::int64_t count);
  void end_row();

 private:
  void add(Verbatim cell);
  void add(std::string_view text);
  void add(double number);
  void add(const std::optional<double>& number);
  void add(std::int64_t number);
  void add(std::unsigned_integral auto number) { add(static_cast<std::int64_t>(number)); }

  Output& output_;
  bool in_row_ = false;
};

}  // namespace consensim
