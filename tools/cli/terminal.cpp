#include "terminal.hpp"

#include <algorithm>
#include <cstdio>

#include <fmt/core.h>

namespace consensim::cli {
namespace {

// How many bytes of UTF-8 the control character at the start of `text` has, or 0. Those that
// reverse the direction of writing count too.
std::size_t control_length(std::string_view text) {
  const auto starts_between = [&](std::string_view first, std::string_view last) {
    const std::string_view start = text.substr(0, first.size());
    return start >= first && start <= last;
  };
  if (static_cast<unsigned char>(text.front()) < 0x20 || text.front() == 0x7f) return 1;
  if (starts_between("\xc2\x80", "\xc2\x9f")) return 2;
  if (starts_between("\xe2\x80\xa8", "\xe2\x80\xae") ||
      starts_between("\xe2\x81\xa6", "\xe2\x81\xa9"))
    return 3;
  return 0;
}

// fmt knows which characters are wide, and shows it in how much padding it adds.
std::size_t width_of(const std::string& text) {
  const std::size_t field = 2 * text.size() + 1;
  return field - (fmt::format("{:<{}}", text, field).size() - text.size());
}

void write_line(std::FILE* stream, std::string_view text) {
  std::fputs((harmless(text) + '\n').c_str(), stream);
}

}  // namespace

std::string harmless(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = control_length(text);
    if (length == 0) safe += text.front();
    for (const unsigned char byte : text.substr(0, length)) safe += fmt::format("\\x{:02x}", byte);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return safe;
}

void print_line(std::string_view text) { write_line(stdout, text); }

void print_table(const std::vector<Row>& rows, std::size_t left_columns) {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], width_of(harmless(row[i])));
    }
  }
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - width_of(harmless(row[i])), ' ');
      line.append(i < left_columns ? row[i] + padding : padding + row[i]).append("  ");
    }
    print_line(line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void print_status(std::string_view text) {
  std::fflush(stdout);  // so that the two keep their order in one file
  write_line(stderr, text);
}

void print_warning(std::string_view text) { print_status(fmt::format("warning: {}", text)); }
void print_error(std::string_view text) { print_status(fmt::format("error: {}", text)); }

std::string with_commas(std::int64_t count) {
  std::string digits = std::to_string(count);
  for (auto at = std::ssize(digits) - 3; at > (count < 0 ? 1 : 0); at -= 3) {
    digits.insert(at, 1, ',');
  }
  return digits;
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

}  // namespace consensim::cli
