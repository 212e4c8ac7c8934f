#include <csignal>
#include <cstdio>
#include <stdexcept>

#include <unistd.h>

#include <consensim/api/loader.hpp>
#include <consensim/core/error.hpp>
#include <consensim/sim/model/run.hpp>

#include "command.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

std::atomic<bool> interrupted;

[[noreturn]] void leave_interrupted(int /*signal*/ = 0) {
  constexpr std::string_view message =
      "\nconsensim: interrupted; finished runs are kept, and `consensim report` shows them\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(exit_status::interrupted);
}

// Runs notice the flag at once. Reading a file or finding an optimum does not, so the process ends
// a second later wherever it is, which result folders are made to survive.
void on_interrupt(int /*signal*/) {
  if (interrupted.exchange(true)) leave_interrupted();
  std::signal(SIGALRM, leave_interrupted);
  alarm(1);
}

int run_program(int count, char** arguments, const ScriptLoader& load_script) {
  std::vector<Command> commands{init_command(),   run_command(),  check_command(),
                                graph_command(),  list_command(), schema_command(),
                                report_command(), merge_command()};
  std::vector<std::string> plugins;
  for (Command& command : commands) {
    command.options.push_back({"--plugin", &plugins, "LIB",
                               "Load methods, costs, compressors and delay laws from a shared "
                               "library or a .py file. May be repeated"});
  }
  const Command* command = parse_command_line(count, arguments, commands);
  if (command == nullptr) return exit_status::success;

  Notes notes;
  const Catalogue catalogue = load_plugins(plugins, notes, load_script);
  for (const std::string& note : notes) print_warning(note);
  const int status = command->action({catalogue, interrupted});
  if (interrupted) throw Interrupted();
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw std::runtime_error("cannot write to standard output");
  }
  return status;
}

}  // namespace

int main(int count, char** arguments, const ScriptLoader& load_script) {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file size is reported like a full disk
  try {
    return run_program(count, arguments, load_script);
  } catch (const Interrupted&) {
    leave_interrupted();
  } catch (const InputError& error) {
    print_error(error.what());
    return exit_status::bad_input;
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return exit_status::failure;
}

}  // namespace consensim::cli
