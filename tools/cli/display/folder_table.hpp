// The answer and its tables from the result files alone, whether the study has ended or not.
#pragma once

#include <filesystem>

namespace consensim::cli {

void print_folder_table(const std::filesystem::path& folder);

}  // namespace consensim::cli
