// The only file that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>

#include "command.hpp"

namespace consensim::cli {
namespace {

void add_option(CLI::App& app, const Option& option) {
  if (bool* const* flag = std::get_if<bool*>(&option.target)) {
    app.add_flag(option.name, **flag, option.help);
    return;
  }
  CLI::Option* added = nullptr;
  if (int* const* number = std::get_if<int*>(&option.target)) {
    added = app.add_option(option.name, **number, option.help);
  } else if (std::string* const* text = std::get_if<std::string*>(&option.target)) {
    added = app.add_option(option.name, **text, option.help);
  } else {
    added = app.add_option(option.name, *std::get<std::vector<std::string>*>(option.target),
                           option.help);
    if (option.name.starts_with('-')) added->allow_extra_args(false);
  }
  added->type_name(option.value_name)->required(option.required);
}

std::string examples_text(const std::vector<std::string>& examples) {
  std::string text = "Examples:";
  for (const std::string& example : examples) text += "\n  consensim " + example;
  return text;
}

void check_name(std::string_view typed, const std::vector<Command>& commands) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == typed) return;
    names.push_back(command.name);
  }
  throw InputError(std::string(typed), "unknown command; " + suggest(typed, names));
}

}  // namespace

const Command* parse_command_line(int count, char** arguments,
                                  const std::vector<Command>& commands) {
  if (count > 1 && *arguments[1] != '-') check_name(arguments[1], commands);
  CLI::App app("Compares decentralised optimisation methods on a simulated network.", "consensim");
  app.set_version_flag("--version", "consensim " CONSENSIM_VERSION);
  app.require_subcommand(0, 1);
  std::vector<std::string> first_examples;
  for (const Command& command : commands) {
    CLI::App& inner = *app.add_subcommand(command.name, command.help);
    for (const Option& option : command.options) add_option(inner, option);
    if (command.examples.empty()) continue;
    inner.footer(examples_text(command.examples));
    first_examples.push_back(command.examples.front());
  }
  app.footer(examples_text(first_examples) +
             "\n\n`consensim COMMAND --help` lists a command's options.");
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw InputError("", std::string(error.what()) + "; see --help");
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return &command;
  }
  std::cerr << app.help() << '\n';
  throw InputError("", "name a command");
}

}  // namespace consensim::cli
