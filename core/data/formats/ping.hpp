// The output of ping, in any language, and of fping.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/core/data/tables/table_text.hpp>

namespace consensim {

struct PingLog {
  std::vector<double> round_trips;  // nanoseconds
  std::int64_t bounds = 0;          // of those, how many were like "<1ms", and are half of that
  std::int64_t duplicates = 0;
  std::int64_t other_lines = 0;
};

// Without round trips if the text is something else. Refuses a log in which nothing replied.
PingLog read_ping(const TableText& text);

}  // namespace consensim
