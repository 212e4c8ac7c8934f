// What the cells of a table say about nodes, whatever the table's form.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace consensim {

// NumPy and pandas write node 7 as 7.0 or 7.000e+00. `room` holds the result if it is not `cell`.
std::string_view node_id_in(std::string_view cell, std::string& room);
// A number that can be no node's id.
bool is_fraction(std::string_view cell);

// Text that is no entry of a matrix, as "12 ms", "1/3" and "Inf" are.
bool is_place_name(const std::string& cell);

// Whether the names are 0, 1, 2 and so on, or 1, 2, 3.
bool counts_up(const std::vector<std::string>& names);

// Removes the first word between any of the letters in `gaps`; empty when there is none.
std::string_view take_piece(std::string_view& rest, std::string_view gaps);

}  // namespace consensim
