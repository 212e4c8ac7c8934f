// A command of the program. Each has a file of its own, and is listed in main.cpp.
#pragma once

#include <atomic>
#include <functional>
#include <string>
#include <variant>
#include <vector>

#include <consensim/api/loader.hpp>
#include <consensim/study/scenario/catalogue.hpp>

namespace consensim::cli {

namespace exit_status {
inline constexpr int success = 0;
inline constexpr int failure = 1;  // of a run or a write
inline constexpr int bad_input = 2;
inline constexpr int interrupted = 130;
}  // namespace exit_status

struct Option {
  std::string name;  // "--out", "-j,--jobs", or "FILE" for an argument known by its position
  // Where the value goes. A list takes a repeated option, or all the remaining arguments.
  std::variant<bool*, int*, std::string*, std::vector<std::string>*> target;
  std::string value_name;  // in the help: "DIR"
  std::string help;
  bool required = false;
};

// What every command is given.
struct Context {
  const Catalogue& catalogue;
  std::atomic<bool>& interrupt;  // set by Ctrl-C
};

struct Command {
  std::string name;
  std::string help;
  std::vector<std::string> examples;  // what follows "consensim "
  std::vector<Option> options;
  // Returns the exit status, or throws. It owns what the options point to.
  std::function<int(const Context&)> action;
};

Command run_command();
Command check_command();
Command merge_command();
Command report_command();
Command init_command();
Command graph_command();
Command list_command();
Command schema_command();

// The options of the commands that read a scenario.
inline Option set_option(std::vector<std::string>& overrides) {
  return {"--set", &overrides, "PATH=VALUE",
          "Change one key of the scenario; the value is JSON or plain text. May be repeated"};
}

// Fills in the options of the command that the arguments name, and returns it. Returns null after
// printing help or the version, and throws an InputError for arguments that make no sense.
const Command* parse_command_line(int count, char** arguments,
                                  const std::vector<Command>& commands);

// The whole program: takes over Ctrl-C, does what the arguments say, and returns the exit status.
int main(int count, char** arguments, const ScriptLoader& load_script);

}  // namespace consensim::cli
