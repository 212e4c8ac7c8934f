#include "display/terminal.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <numeric>

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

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
      starts_between("\xe2\x81\xa6", "\xe2\x81\xa9")) {
    return 3;
  }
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

// A file or a pipe takes lines of any length.
std::size_t longest_line(int stream) {
  winsize window{};
  const bool known = ioctl(stream, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  return known ? window.ws_col : std::numeric_limits<std::size_t>::max();
}

constexpr std::size_t column_gap = 2;

// Adds lines with the left columns and those from `first` up to `end`.
void add_columns(std::vector<std::string>& lines, const std::vector<Row>& rows,
                 const std::vector<std::size_t>& widths, std::size_t left_columns,
                 std::size_t first, std::size_t end) {
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < std::min(row.size(), end); ++i) {
      if (i >= left_columns && i < first) continue;
      const std::string padding(widths[i] - width_of(harmless(row[i])), ' ');
      line.append(i < left_columns ? row[i] + padding : padding + row[i]).append(column_gap, ' ');
    }
    lines.push_back(line.substr(0, line.find_last_not_of(' ') + 1));
  }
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
  for (const std::string& line : table_lines(rows, left_columns, STDOUT_FILENO)) print_line(line);
}

std::vector<std::string> table_lines(const std::vector<Row>& rows, std::size_t left_columns,
                                     int stream) {
  std::vector<std::string> lines;
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], width_of(harmless(row[i])));
    }
  }
  const std::size_t longest = longest_line(stream);
  const auto length_of = [&](std::size_t first, std::size_t end) {
    return std::accumulate(widths.data() + first, widths.data() + end, column_gap * (end - first));
  };
  const std::size_t margin = length_of(0, left_columns);
  for (std::size_t first = left_columns;;) {
    std::size_t end = std::min(first + 1, widths.size());
    while (end < widths.size() && margin + length_of(first, end + 1) - column_gap <= longest) ++end;
    add_columns(lines, rows, widths, left_columns, first, end);
    if (end == widths.size()) return lines;
    lines.emplace_back();
    first = end;
  }
}

std::string rough_duration(double seconds) {
  if (seconds < 100) return fmt::format("{} s", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

void print_status(std::string_view text) {
  std::fflush(stdout);  // so that the two keep their order in one file
  write_line(stderr, text);
}

void print_warning(std::string_view text) { print_status(fmt::format("warning: {}", text)); }
void print_error(std::string_view text) { print_status(fmt::format("error: {}", text)); }

}  // namespace consensim::cli
