#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/variables/variables.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>

namespace consensim {
namespace {

std::string describe_variables(const std::vector<Variable>& listed) {
  const auto name = [&](std::size_t i) {
    return fmt::format("{} ({})", in_quotes(listed[i].name),
                       listed[i].shape.empty() ? "not numbers" : listed[i].shape);
  };
  return listed.empty() ? "no array" : list_first(12, listed.size(), name);
}

}  // namespace

Parameter variable_parameter() {
  return parameter("variable", types::text(),
                   "Which array of a .mat or .npz file to read, where it has several.")
      .optional();
}

std::string choose_variable(const std::vector<Variable>& listed, const Settings& keys) {
  const std::string& path = keys["path"].text();
  const auto is_readable = [](const Variable& variable) { return !variable.shape.empty(); };
  const std::string only_numbers =
      "; only arrays of real numbers can be read, not cells, tables, text or objects";
  if (keys.has("variable")) {
    const auto found = std::ranges::find(listed, keys["variable"].text(), &Variable::name);
    if (found != listed.end() && is_readable(*found)) return found->name;
    keys["variable"].refuse(fmt::format("{} holds {}{}", path, describe_variables(listed),
                                        found != listed.end() ? only_numbers : ""));
  }
  const auto first = std::ranges::find_if(listed, is_readable);
  if (std::ranges::count_if(listed, is_readable) == 1) return first->name;
  throw InputError(path,
                   "it holds " + describe_variables(listed) +
                       (first == listed.end() ? only_numbers
                                              : fmt::format(R"(; choose one, as in "variable": {})",
                                                            in_quotes(first->name))));
}

void require_room_for_entries(double count, const std::string& source) {
  limits::require_memory(160 * count, source, "its sparse matrix");
}

std::string as_matrix_market(std::uint64_t rows, std::uint64_t columns,
                             std::vector<SparseEntry> entries) {
  std::ranges::stable_sort(entries, {}, &SparseEntry::place);
  for (std::size_t i = 1; i < entries.size(); ++i) {
    if (entries[i].place != entries[i - 1].place) continue;
    entries[i].value += std::exchange(entries[i - 1].value, 0);
  }
  std::erase_if(entries, [](const SparseEntry& entry) { return entry.value == 0; });
  std::string text = fmt::format("%%MatrixMarket matrix coordinate real general\n{} {} {}\n", rows,
                                 columns, entries.size());
  for (const auto& [place, value] : entries) {
    fmt::format_to(std::back_inserter(text), "{} {} {}\n", place.first + 1, place.second + 1,
                   value);
  }
  return text;
}

}  // namespace consensim
