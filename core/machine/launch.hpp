// What a launcher such as mpirun or srun tells the processes that it starts together.
#pragma once

#include <functional>

namespace consensim {

// The defaults describe a process that no launcher started.
struct Launch {
  int ranks = 1;            // the processes that the launcher can join through MPI
  int local_processes = 1;  // those that it started on this machine, with or without MPI
  int local_index = 0;      // of this process among those
};

// From the environment.
Launch read_launch();
// From a function that gives a variable's value, or null.
Launch read_launch(const std::function<const char*(const char*)>& variable);

}  // namespace consensim
