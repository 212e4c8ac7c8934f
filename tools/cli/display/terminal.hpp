// Printing. All that goes through here is safe to show, whatever a user's file holds.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <consensim/study/output/amounts.hpp>

namespace consensim::cli {

// With each control character replaced by its code, so that text cannot command the terminal.
std::string harmless(std::string_view text);

// To standard output.
void print_line(std::string_view text = "");

using Row = std::vector<std::string>;
// Aligns columns: the first `left_columns` to the left, and the others to the right. A table that
// is too wide for the terminal comes in parts, each with the left columns.
void print_table(const std::vector<Row>& rows, std::size_t left_columns);
// The lines of that, for the stream with this file descriptor.
std::vector<std::string> table_lines(const std::vector<Row>& rows, std::size_t left_columns,
                                     int stream);

// "40 s" or "3 min"
std::string rough_duration(double seconds);

// To standard error.
void print_status(std::string_view text);
void print_warning(std::string_view text);
void print_error(std::string_view text);

}  // namespace consensim::cli
