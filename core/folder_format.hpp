// The file that marks a folder as one of results, and gives the version of their layout.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace consensim {

inline constexpr std::string_view format_file = "format.json";

// What this program writes in that file.
std::string format_file_text();

// Refuses a folder that consensim did not write, or wrote in a newer format.
void check_format(const std::filesystem::path& folder);

}  // namespace consensim
