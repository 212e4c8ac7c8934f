#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <consensim/core/error.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/machine/control_groups.hpp>

namespace consensim::limits {

double machine_memory() {
  static const double bytes = [] {
    const double installed =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    double least = std::min(installed, read_group_limits().bytes);
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
      rlimit limit{};
      if (getrlimit(resource, &limit) == 0)
        least = std::min(least, static_cast<double>(limit.rlim_cur));
    }
    return least;
  }();
  return bytes;
}

int cores() {
  // One set holds 1,024 processors, and the kernel refuses a mask that is smaller than its own.
  std::array<cpu_set_t, 16> mask{};
  const bool known = sched_getaffinity(0, sizeof(mask), mask.data()) == 0;
  const double allowed =
      known ? CPU_COUNT_S(sizeof(mask), mask.data()) : sysconf(_SC_NPROCESSORS_ONLN);
  return std::max(1, static_cast<int>(std::min(allowed, std::ceil(read_group_limits().cores))));
}

void require_memory(double bytes, const std::string& place, const std::string& what) {
  if (bytes <= machine_memory()) return;
  throw InputError(
      place, fmt::format("{} needs about {:.1f} GB of memory; this machine has {:.1f} GB", what,
                         bytes / 1e9, machine_memory() / 1e9));
}

}  // namespace consensim::limits
