// The limits that a container, a batch system or systemd sets through Linux's control groups.
#pragma once

#include <limits>
#include <string>

namespace consensim {

// Infinite where there is none.
struct GroupLimits {
  double bytes = std::numeric_limits<double>::infinity();
  double cores = std::numeric_limits<double>::infinity();  // processor time for each unit of time
};

// The lowest limits of this process's groups and of those around them, in either version of the
// interface. `root` stands before every path that is read.
GroupLimits read_group_limits(const std::string& root = "");

}  // namespace consensim
