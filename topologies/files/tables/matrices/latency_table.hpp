// The latencies between all pairs of nodes, as a file gives them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <consensim/core/data/input_file.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/ids.hpp>

namespace consensim {

struct LatencyTable {
  static constexpr double missing = -1;

  NodeId nodes = 0;
  std::vector<std::string> names;   // empty if the file has none
  std::vector<double> nanoseconds;  // row by row, with the columns in the order of the rows
  Phrases understood;

  double operator()(NodeId from, NodeId to) const {
    return nanoseconds[std::size_t{from} * nodes + to];
  }
};

// Its numbers are in the unit under the key "unit".
LatencyTable read_latency_table(InputFile& file, Notes& notes);

}  // namespace consensim
