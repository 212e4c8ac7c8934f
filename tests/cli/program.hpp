// Runs the real program.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <sys/types.h>

#include "support/files.hpp"

namespace consensim::testing {

using Words = std::vector<std::string>;

struct Ended {
  int status = 0;  // 128 plus the signal, if one ended it
  std::string out;
  std::string err;
};

class Process {
 public:
  // Starts consensim in `folder`, through the command in `launcher` if there is one.
  Process(const std::filesystem::path& folder, const Words& arguments, const Words& launcher = {});
  ~Process();  // kills it if it still runs
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  bool running() const;
  void signal(int number) const;
  Ended wait();

 private:
  ScratchFolder streams_;
  pid_t id_ = 0;
};

// A scratch folder to run the program in.
struct Shell {
  ScratchFolder scratch;

  std::filesystem::path at(const std::string& name) const { return scratch.path() / name; }
  Ended consensim(const Words& arguments, const Words& launcher = {}) const {
    return Process(scratch.path(), arguments, launcher).wait();
  }
  // Requires the exit status 0.
  Ended succeed(const Words& arguments, const Words& launcher = {}) const;
};

}  // namespace consensim::testing
