// The files of a result folder, as rows with named columns or as JSON.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/csv.hpp>
#include <consensim/core/settings/value.hpp>

namespace consensim::report {

// Reads a CSV file one row at a time. Whatever is not as a study writes it is an InputError.
class ResultTable {
 public:
  explicit ResultTable(const std::filesystem::path& path);

  const std::vector<std::string>& header() const { return header_; }
  bool has(std::string_view name) const;
  int column(std::string_view name) const;

  bool next() { return csv_.next(); }
  std::string_view text(int column) const { return text_of_cell(csv_.cells()[column]); }
  // NaN for an empty cell.
  double number(int column) const;
  std::int64_t integer(int column) const;
  std::string place() const { return csv_.place(); }

 private:
  template <class Number>
  Number parse(int column) const;

  std::string path_;
  std::ifstream file_;
  CsvReader csv_;
  std::vector<std::string> header_;
};

Value read_json_file(const std::filesystem::path& path);

}  // namespace consensim::report
