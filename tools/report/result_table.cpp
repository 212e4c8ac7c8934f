#include <algorithm>
#include <charconv>
#include <limits>

#include <fmt/format.h>

#include <consensim/core/data/text.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/report/result_table.hpp>

namespace consensim::report {

ResultTable::ResultTable(const std::filesystem::path& path)
    : path_(path.string()), file_(path, std::ios::binary), csv_(file_, path_) {
  if (!std::filesystem::is_regular_file(path) || !file_ || !csv_.next()) {
    throw InputError(path_, "this file is missing or empty; run the study again");
  }
  for (const std::string_view cell : csv_.cells()) header_.emplace_back(text_of_cell(cell));
}

bool ResultTable::has(std::string_view name) const { return std::ranges::count(header_, name) > 0; }

int ResultTable::column(std::string_view name) const {
  const auto found = std::ranges::find(header_, name);
  if (found == header_.end()) throw InputError(path_, fmt::format("there is no column '{}'", name));
  return found - header_.begin();
}

template <class Number>
Number ResultTable::parse(int column) const {
  const std::string_view cell = csv_.cells()[column];
  Number number{};
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  if (error != std::errc() || end != cell.data() + cell.size()) {
    throw InputError(place(), fmt::format("'{}' should be a number, but is {}", header_[column],
                                          excerpt(std::string(cell))));
  }
  return number;
}

double ResultTable::number(int column) const {
  return csv_.cells()[column].empty() ? std::numeric_limits<double>::quiet_NaN()
                                      : parse<double>(column);
}

std::int64_t ResultTable::integer(int column) const { return parse<std::int64_t>(column); }

Value read_json_file(const std::filesystem::path& path) {
  return parse_json(read_text(path.string(), limits::scenario_bytes), path.string());
}

}  // namespace consensim::report
