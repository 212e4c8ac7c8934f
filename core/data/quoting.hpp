// How messages point into a file.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace consensim {

// "data.csv, line 3", or without a line the file alone.
std::string place_of(const std::string& source, std::int64_t line);

// A piece of a file, cut short when long.
std::string in_quotes(std::string_view text);

// "1 row" or "2 rows"
std::string count_of(std::int64_t count, std::string_view noun);

// "a, b and 5 more": the first `most` of `count` things, each as `name` gives it.
std::string list_first(std::size_t most, std::size_t count,
                       const std::function<std::string(std::size_t)>& name);

}  // namespace consensim
