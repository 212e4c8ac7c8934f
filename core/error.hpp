// The two ways things go wrong: input that is refused, and a solver that cannot finish.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace consensim {

// Bad input. `place` is a key's path or a file and line; `cause` says what is wrong and what is
// allowed.
class InputError : public std::runtime_error {
 public:
  InputError(const std::string& place, const std::string& cause)
      : std::runtime_error(place.empty() ? cause : place + ": " + cause) {}
};

// A subproblem or optimum could not be found to full accuracy. It fails the run.
class SolverError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Things the user should know that stop nothing, one sentence each.
using Notes = std::vector<std::string>;

}  // namespace consensim
