#include <algorithm>
#include <cmath>

#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/topologies/files/tables/graph_cells.hpp>

namespace consensim {

std::string_view node_id_in(std::string_view cell, std::string& room) {
  const bool pointed = cell.find('.') != std::string_view::npos;
  const std::optional<double> number = pointed ? plain_number(cell) : std::nullopt;
  if (!number || *number != std::trunc(*number) || std::abs(*number) >= types::largest_integer) {
    return cell;
  }
  return room = std::to_string(static_cast<std::int64_t>(*number));
}

bool is_fraction(std::string_view cell) {
  std::string room;
  return cell.find('.') != std::string_view::npos && plain_number(cell) &&
         node_id_in(cell, room) == cell;
}

bool is_place_name(const std::string& cell) {
  const bool amount = is_digit(cell[0]) && cell.back() == 's';  // such as "12 ms"
  return is_text(cell) && !amount && !proper_fraction(cell) &&
         !is_among(cell, "- true false inf infinity");
}

bool counts_up(const std::vector<std::string>& names) {
  const std::uint64_t first = whole_number(names.front()).value_or(2);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (first > 1 || whole_number(names[i]) != first + i) return false;
  }
  return true;
}

std::string_view take_piece(std::string_view& rest, std::string_view gaps) {
  rest.remove_prefix(std::min(rest.find_first_not_of(gaps), rest.size()));
  const std::string_view piece = rest.substr(0, rest.find_first_of(gaps));
  rest.remove_prefix(piece.size());
  return piece;
}

}  // namespace consensim
