// Reads a study's CSV files back.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace consensim::testing {

// Cells by the name of their column, without their quotes.
using CsvRow = std::map<std::string, std::string>;

std::vector<CsvRow> read_rows(const std::filesystem::path& file);
std::vector<std::string> column_of(const std::vector<CsvRow>& rows, const std::string& name);
std::string header_of(const std::filesystem::path& file);

// Checks that two folders hold the same result files, byte for byte.
void check_same_results(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace consensim::testing
