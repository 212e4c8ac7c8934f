// The files are described in cgroups(7), proc(5) and the kernel's admin-guide/cgroup-v2.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>
#include <vector>

#include <consensim/core/machine/control_groups.hpp>

namespace consensim {
namespace {

// A hierarchy of groups, as it is mounted.
struct GroupMount {
  std::string top;  // the outermost group that it shows
  std::string folder;
  std::string options;  // with the controllers' names in version 1, and empty in version 2
};

// A blank in a path is written as \040.
std::string without_octal_escapes(std::string path) {
  for (std::size_t at = path.find('\\'); at < path.size() && at + 3 < path.size();
       at = path.find('\\', at + 1)) {
    const auto digit = [&](int place) { return path[at + place] - '0'; };
    path.replace(at, 4, 1, static_cast<char>(64 * digit(1) + 8 * digit(2) + digit(3)));
  }
  return path;
}

// A line is "ID PARENT DEVICE TOP FOLDER OPTIONS [TAG]... - TYPE SOURCE OPTIONS".
std::vector<GroupMount> group_mounts(const std::string& root) {
  std::vector<GroupMount> mounts;
  std::ifstream file(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(file, line);) {
    const bool is_first_version = line.find(" - cgroup ") != std::string::npos;
    if (!is_first_version && line.find(" - cgroup2 ") == std::string::npos) continue;
    std::string skipped;
    std::string top;
    std::string folder;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> folder;
    mounts.push_back({without_octal_escapes(top), root + without_octal_escapes(folder),
                      is_first_version ? line.substr(line.rfind(' ') + 1) : ""});
  }
  return mounts;
}

bool has_controllers(const GroupMount& mount, const std::string& controllers) {
  const std::string first = controllers.substr(0, controllers.find(','));
  return (',' + mount.options + ',').find(',' + first + ',') != std::string::npos;
}

// The positive numbers that a file starts with. No limit is written as "max" or -1.
std::vector<double> limits_in(const std::filesystem::path& path) {
  std::vector<double> numbers;
  std::ifstream file(path);
  for (double number = 0; file >> number && number > 0;) numbers.push_back(number);
  return numbers;
}

void lower_to_group(GroupLimits& limits, const std::filesystem::path& group) {
  // Past memory.high a process is not killed, but it all but stops.
  for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    for (const double bytes : limits_in(group / name)) limits.bytes = std::min(limits.bytes, bytes);
  }
  std::vector<double> quota_and_period;
  for (const char* name : {"cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
    std::ranges::copy(limits_in(group / name), std::back_inserter(quota_and_period));
  }
  if (quota_and_period.size() != 2) return;
  limits.cores = std::min(limits.cores, quota_and_period[0] / quota_and_period[1]);
}

void lower_along_path(GroupLimits& limits, const GroupMount& mount,
                      const std::filesystem::path& group) {
  const std::filesystem::path steps = group.lexically_relative(mount.top);
  if (steps.empty() || *steps.begin() == "..") return;  // this mount shows other groups
  std::filesystem::path folder = mount.folder;
  lower_to_group(limits, folder);
  for (const std::filesystem::path& step : steps) lower_to_group(limits, folder /= step);
}

}  // namespace

GroupLimits read_group_limits(const std::string& root) {
  GroupLimits limits;
  const std::vector<GroupMount> mounts = group_mounts(root);
  // A line is "ID:CONTROLLERS:GROUP", with no controllers in version 2.
  std::ifstream file(root + "/proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string group;
  while (std::getline(file, id, ':') && std::getline(file, controllers, ':') &&
         std::getline(file, group)) {
    for (const GroupMount& mount : mounts) {
      if (has_controllers(mount, controllers)) lower_along_path(limits, mount, group);
    }
  }
  return limits;
}

}  // namespace consensim
