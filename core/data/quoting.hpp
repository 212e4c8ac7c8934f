// How messages point into a file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace consensim {

// "data.csv, line 3", or without a line the file alone.
std::string place_of(const std::string& source, std::int64_t line);

// A piece of a file, cut short when long.
std::string in_quotes(std::string_view text);

// "1 row" or "2 rows"
std::string count_of(std::int64_t count, std::string_view noun);

}  // namespace consensim
