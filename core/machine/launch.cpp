#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <string_view>

#include <consensim/core/machine/launch.hpp>

namespace consensim {
namespace {

// 0 unless the text starts with a number.
int launcher_number(std::string_view text) {
  int number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

// Slurm writes "2(x3),1" for two tasks on each of three nodes and one on the fourth.
int tasks_on_node(std::string_view counts, int node) {
  for (;;) {
    const std::string_view item = counts.substr(0, counts.find(','));
    const std::size_t times = item.find('x');
    const int nodes = times < item.size() ? launcher_number(item.substr(times + 1)) : 1;
    if (node < nodes || item.size() == counts.size()) return launcher_number(item);
    node -= nodes;
    counts.remove_prefix(item.size() + 1);
  }
}

}  // namespace

Launch read_launch() {
  return read_launch([](const char* name) { return std::getenv(name); });
}

Launch read_launch(const std::function<const char*(const char*)>& variable) {
  const auto has = [&](const char* name) { return variable(name) != nullptr; };
  const auto text = [&](const char* name) { return has(name) ? variable(name) : ""; };
  const auto number = [&](const char* name) { return launcher_number(text(name)); };
  const auto launch = [](int ranks, int local, int index) {
    return Launch{std::max(ranks, 1), std::max(local, 1), std::max(index, 0)};
  };

  // Slurm comes last: under an mpirun, its variables describe that launcher's own daemons.
  if (has("OMPI_COMM_WORLD_SIZE")) {
    return launch(number("OMPI_COMM_WORLD_SIZE"), number("OMPI_COMM_WORLD_LOCAL_SIZE"),
                  number("OMPI_COMM_WORLD_LOCAL_RANK"));
  }
  if (has("MPI_LOCALNRANKS")) {  // Hydra, the launcher of MPICH and of those derived from it
    return launch(number("PMI_SIZE"), number("MPI_LOCALNRANKS"), number("MPI_LOCALRANKID"));
  }
  // Slurm also starts tasks that have nothing to do with each other; those have no PMI or PMIx.
  return launch(number(has("PMIX_RANK") ? "SLURM_STEP_NUM_TASKS" : "PMI_SIZE"),
                tasks_on_node(text("SLURM_STEP_TASKS_PER_NODE"), number("SLURM_NODEID")),
                number("SLURM_LOCALID"));
}

}  // namespace consensim
