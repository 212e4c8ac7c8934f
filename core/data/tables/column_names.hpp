// How keys and messages refer to the columns of a file.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <consensim/core/settings/settings.hpp>

namespace consensim {

struct ColumnNames {
  // The column that a setting gives by name or by index from 0.
  std::size_t find(const Settings& column) const;
  // The same for each of a list. Refuses a column that is there twice.
  std::vector<std::size_t> find_all(const Settings& list) const;

  // `column "age"` or `column 3`.
  std::string describe(std::size_t column) const;
  // `columns "id" and 3`, cut short when there are many.
  std::string describe(const std::vector<std::size_t>& columns) const;
  // The columns that are not among `used`.
  std::vector<std::size_t> others(const std::vector<std::size_t>& used) const;

  std::string source;
  std::size_t width = 0;
  std::vector<std::string> names;  // one for each column, or none
  bool from_header = false;        // rather than from a comment
};

}  // namespace consensim
