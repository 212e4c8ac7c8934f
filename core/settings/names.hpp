// Comparing and listing names as people type them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace consensim {

// Without spaces, tabs, line ends and no-break spaces at either end.
std::string_view trim(std::string_view text);

// The longest start of at most `bytes` that does not end inside a UTF-8 character.
std::string_view whole_characters(std::string_view text, std::size_t bytes);

std::string lower_case(std::string_view text);

// Equal but for the case of ASCII letters.
bool same_name(std::string_view a, std::string_view b);

// "network.latency" from "network" and "latency"; `place` may be empty.
std::string member_place(std::string_view place, std::string_view key);

// "a, b or c", or with another last word.
std::string list_of(const std::vector<std::string>& names, std::string_view last_word = "or");

// For a name that is not among `names`: the nearest one if it looks like a typo, then all of them.
std::string suggest(std::string_view name, const std::vector<std::string>& names);

}  // namespace consensim
