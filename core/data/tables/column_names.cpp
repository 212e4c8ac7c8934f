#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/column_names.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {

std::size_t ColumnNames::find(const Settings& column) const {
  if (column.value().is_number()) {
    const auto index = static_cast<std::size_t>(column.integer());
    if (index < width) return index;
    column.refuse(fmt::format("{} has {}, counted from 0", source, count_of(width, "column")));
  }
  const std::string_view name = trim(column.text());
  if (names.empty()) column.refuse(source + " has no header; give the column's index from 0");
  const bool exact = std::ranges::count(names, name) > 0;
  const auto matches = [&](const std::string& other) {
    return exact ? other == name : same_name(other, name);
  };
  const auto count = std::ranges::count_if(names, matches);
  if (count == 0) {
    column.refuse(fmt::format("{} has no such column; {}", source, suggest(name, names)));
  }
  if (count > 1) {
    column.refuse(fmt::format("{} has {} columns of that name; give an index", source, count));
  }
  return std::ranges::find_if(names, matches) - names.begin();
}

std::vector<std::size_t> ColumnNames::find_all(const Settings& list) const {
  std::vector<std::size_t> columns;
  std::vector<bool> taken(width);
  for (const Settings& item : list.items()) {
    columns.push_back(find(item));
    if (taken[columns.back()]) item.refuse("this column is listed twice");
    taken[columns.back()] = true;
  }
  return columns;
}

std::string ColumnNames::describe(std::size_t column) const {
  return describe(std::vector{column});
}

std::string ColumnNames::describe(const std::vector<std::size_t>& columns) const {
  const auto name = [&](std::size_t i) {
    const std::size_t column = columns[i];
    const bool named = from_header && column < names.size() && !names[column].empty();
    return named ? in_quotes(names[column]) : std::to_string(column);
  };
  return (columns.size() == 1 ? "column " : "columns ") + list_first(6, columns.size(), name);
}

std::vector<std::size_t> ColumnNames::others(const std::vector<std::size_t>& used) const {
  std::vector<bool> taken(width);
  for (const std::size_t column : used) {
    if (column < width) taken[column] = true;
  }
  std::vector<std::size_t> rest;
  for (std::size_t column = 0; column < width; ++column) {
    if (!taken[column]) rest.push_back(column);
  }
  return rest;
}

}  // namespace consensim
