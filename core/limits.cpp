#include <algorithm>
#include <fstream>

#include <fmt/format.h>
#include <unistd.h>

#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>

namespace consensim::limits {

double machine_memory() {
  static const double bytes = [] {
    const double installed =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    double allowed = 0;
    std::ifstream("/sys/fs/cgroup/memory.max") >> allowed;
    return allowed > 0 ? std::min(installed, allowed) : installed;
  }();
  return bytes;
}

void require_memory(double bytes, const std::string& place, const std::string& what) {
  if (bytes <= machine_memory()) return;
  throw InputError(
      place, fmt::format("{} needs about {:.1f} GB of memory; this machine has {:.1f} GB", what,
                         bytes / 1e9, machine_memory() / 1e9));
}

}  // namespace consensim::limits
