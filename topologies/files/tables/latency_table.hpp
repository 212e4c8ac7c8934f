// A square table of durations, with or without names above and beside it.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/core/ids.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

struct LatencyTable {
  static constexpr double missing = -1;

  NodeId nodes = 0;
  std::vector<std::string> names;   // empty if the file has none
  std::vector<double> nanoseconds;  // row by row, with the columns in the order of the rows

  double operator()(NodeId from, NodeId to) const {
    return nanoseconds[std::size_t{from} * nodes + to];
  }
};

// Reads settings["path"], whose numbers are in settings["unit"].
LatencyTable read_latency_table(const Settings& settings, Notes& notes);

}  // namespace consensim
