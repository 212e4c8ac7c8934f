#include <cmath>
#include <filesystem>
#include <map>
#include <string>
#include <thread>
#include <tuple>

#include <doctest/doctest.h>
#include <sched.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/machine/control_groups.hpp>
#include <consensim/core/machine/launch.hpp>

#include "support/files.hpp"

namespace consensim::testing {
namespace {

using TextByName = std::map<std::string, std::string>;

// `groups` are files under /sys/fs/cgroup.
GroupLimits limits_of(const std::string& mounts, const std::string& membership,
                      const TextByName& groups) {
  const ScratchFolder root;
  const auto write = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root.path() / name).parent_path());
    root.write(name, text + "\n");
  };
  write("proc/self/mountinfo", "22 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n" + mounts);
  write("proc/self/cgroup", membership);
  for (const auto& [name, text] : groups) write("sys/fs/cgroup/" + name, text);
  return read_group_limits(root.path());
}

constexpr const char* unified_mount =
    "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate";

TEST_CASE("control groups, version 2: the lowest limit on the way to the group holds") {
  const GroupLimits limits = limits_of(unified_mount, "0::/slurm/job:7/task",
                                       {{"slurm/memory.max", "64000000000"},
                                        {"slurm/cpu.max", "250000 100000"},
                                        {"slurm/job:7/memory.max", "4000000000"},
                                        {"slurm/job:7/cpu.max", "400000 50000"},
                                        {"slurm/job:7/task/memory.max", "max"},
                                        {"slurm/job:7/task/cpu.max", "max 100000"},
                                        {"slurm/job:8/memory.max", "1000"}});
  CHECK(limits.bytes == 4e9);
  CHECK(limits.cores == 2.5);
}

TEST_CASE("control groups, version 2: a container sees its own group as the top") {
  const GroupLimits limits =
      limits_of(unified_mount, "0::/",
                {{"memory.max", "2000"}, {"memory.high", "1500"}, {"cpu.max", "50000 100000"}});
  CHECK(limits.bytes == 1500);
  CHECK(limits.cores == 0.5);
}

TEST_CASE("control groups, version 1: each controller has its own hierarchy") {
  const GroupLimits limits = limits_of(
      "31 22 0:27 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
      "32 22 0:28 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
      "33 22 0:29 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
      "34 22 0:30 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw",
      "5:cpuset:/other\n4:memory:/job/step\n3:cpu,cpuacct:/batch/job\n0::/other",
      {{"memory/memory.limit_in_bytes", "9223372036854771712"},
       {"memory/job/memory.limit_in_bytes", "3000000000"},
       {"memory/job/step/memory.limit_in_bytes", "9223372036854771712"},
       {"memory/other/memory.limit_in_bytes", "1000"},
       {"cpu,cpuacct/batch/cpu.cfs_quota_us", "400000"},
       {"cpu,cpuacct/batch/cpu.cfs_period_us", "100000"},
       {"cpu,cpuacct/batch/job/cpu.cfs_quota_us", "-1"},
       {"cpu,cpuacct/batch/job/cpu.cfs_period_us", "100000"},
       {"cpu,cpuacct/other/cpu.cfs_quota_us", "1000"},
       {"cpu,cpuacct/other/cpu.cfs_period_us", "100000"}});
  CHECK(limits.bytes == 3e9);
  CHECK(limits.cores == 4);
}

TEST_CASE("control groups: a mount may show only a part of the hierarchy") {
  const std::string mount =
      R"(32 22 0:28 /docker/a\040b /sys/fs/cgroup/my\040memory ro - cgroup cgroup rw,memory)";
  const TextByName files{{"my memory/memory.limit_in_bytes", "5000"},
                         {"my memory/inner/memory.limit_in_bytes", "3000"}};
  CHECK(limits_of(mount, "4:memory:/docker/a b", files).bytes == 5000);
  CHECK(limits_of(mount, "4:memory:/docker/a b/inner", files).bytes == 3000);
  CHECK(std::isinf(limits_of(mount, "4:memory:/docker/a bc", files).bytes));
}

TEST_CASE("control groups: what cannot be read is no limit") {
  const ScratchFolder empty;
  for (const GroupLimits& limits :
       {read_group_limits(empty.path()), limits_of(unified_mount, "0::/gone", {}),
        limits_of("- cgroup2 \n - cgroup \\", "nonsense", {{"memory.max", "1"}}),
        limits_of(unified_mount, "0::/../outside", {{"memory.max", "1"}}),
        limits_of(unified_mount, "0::/", {{"memory.max", ""}, {"cpu.max", "100 0"}})}) {
    CHECK(std::isinf(limits.bytes));
    CHECK(std::isinf(limits.cores));
  }
}

TEST_CASE("a thread that is bound to one core counts one") {
  int cores = 0;
  std::thread([&] {
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    if (sched_setaffinity(0, sizeof(one), &one) == 0) cores = limits::cores();
  }).join();
  CHECK(cores == 1);
}

// The ranks, the processes on this machine, and the index among those.
std::tuple<int, int, int> launched_with(TextByName variables, const TextByName& more = {}) {
  variables.insert(more.begin(), more.end());
  const Launch launch = read_launch([&](const char* name) {
    return variables.contains(name) ? variables.at(name).c_str() : nullptr;
  });
  return {launch.ranks, launch.local_processes, launch.local_index};
}

TEST_CASE("launchers are known by their variables") {
  CHECK(launched_with({}) == std::tuple(1, 1, 0));
  CHECK(launched_with({{"SLURM_NTASKS", "8"}}) == std::tuple(1, 1, 0));  // a batch script
  CHECK(launched_with({{"PMI_SIZE", "many"}}) == std::tuple(1, 1, 0));

  const TextByName srun{{"SLURM_STEP_NUM_TASKS", "19"},
                        {"SLURM_STEP_TASKS_PER_NODE", "4(x3),5,2"},
                        {"SLURM_NODEID", "3"},
                        {"SLURM_LOCALID", "1"}};
  CHECK(launched_with(srun) == std::tuple(1, 5, 1));
  CHECK(launched_with({{"SLURM_NODEID", "2"}}, srun) == std::tuple(1, 4, 1));
  CHECK(launched_with({{"SLURM_NODEID", "4"}}, srun) == std::tuple(1, 2, 1));
  CHECK(launched_with({{"PMIX_RANK", "13"}}, srun) == std::tuple(19, 5, 1));
  CHECK(launched_with({{"PMI_SIZE", "19"}}, srun) == std::tuple(19, 5, 1));

  // An mpirun within a Slurm job.
  CHECK(launched_with({{"OMPI_COMM_WORLD_SIZE", "6"},
                       {"OMPI_COMM_WORLD_LOCAL_SIZE", "3"},
                       {"OMPI_COMM_WORLD_LOCAL_RANK", "2"},
                       {"PMIX_RANK", "5"}},
                      srun) == std::tuple(6, 3, 2));
  CHECK(launched_with({{"PMI_SIZE", "6"}, {"MPI_LOCALNRANKS", "3"}, {"MPI_LOCALRANKID", "2"}},
                      srun) == std::tuple(6, 3, 2));
}

}  // namespace
}  // namespace consensim::testing
